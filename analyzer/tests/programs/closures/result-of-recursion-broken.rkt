#lang racket/base
;; The closure is also the result of an inner, non-tail call, and is called there.
(provide run)
(define (run depth)
  (define get
    (let make ([n depth])
      (when (> n 0) ((make (- n 1)) 3))
      (λ (i) (vector-ref '#(a b c) i)))) ; => fails
  (get 0))
(module+ main (run 1))
