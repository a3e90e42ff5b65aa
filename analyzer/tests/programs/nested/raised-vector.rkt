#lang racket/base
(provide run)
(define (run)
  (define choice (vector 0))
  (with-handlers ([vector? (λ (caught) (vector-set! caught 0 1))])
    (raise (vector 0)))
  (define i (vector-ref choice 0))
  (vector-ref '#(a) i)) ; => proved
