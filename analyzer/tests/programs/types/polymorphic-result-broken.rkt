#lang typed/racket/base
;; The function that it returns is given more values later.
(provide run)
(: keep (All (A) (-> Natural A (-> A A))))
(define (keep n x)
  (when (> n 0)
    (vector-ref (make-vector 1 0) (((inst keep Integer) (- n 1) 0) 1))) ; => fails
  (λ (y) y))
(define (run) (keep 1 'x))
(module+ main (run))
