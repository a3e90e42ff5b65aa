#lang racket/base
;; A closure that a function returns is checked at the calls of it.
(provide run)
(define (run depth)
  (define get
    (let make ([n depth])
      (λ (i) (vector-ref '#(a b c) i)))) ; => proved
  (get 0))
