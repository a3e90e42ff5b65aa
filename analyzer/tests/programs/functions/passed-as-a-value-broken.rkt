#lang racket/base
;; The function is also handed to unknown code.
(provide run)
(define (axis i)
  (vector-ref '#(x y) i)) ; => fails
(define (run register)
  (register axis)
  (axis 0))
(module+ main (run (λ (f) (f 2))))
