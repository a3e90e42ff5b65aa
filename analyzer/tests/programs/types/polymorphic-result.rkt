#lang typed/racket/base
;; A polymorphic function can only return what it was given.
(provide run)
(: keep (All (A) (-> Natural A A)))
(define (keep n x)
  (when (> n 0)
    (vector-ref (make-vector 1 0) ((inst keep Integer) (- n 1) 0))) ; => proved
  x)
(define (run) (keep 1 'x))
