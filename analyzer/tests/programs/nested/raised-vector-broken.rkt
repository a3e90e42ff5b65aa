#lang racket/base
;; A handler gets the vector, and changes it.
(provide run)
(define (run)
  (define choice (vector 0))
  (with-handlers ([vector? (λ (caught) (vector-set! caught 0 1))])
    (raise choice))
  (define i (vector-ref choice 0))
  (vector-ref '#(a) i)) ; => fails
(module+ main (run))
