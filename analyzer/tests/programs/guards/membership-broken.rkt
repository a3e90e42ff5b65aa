#lang racket/base
;; The list of positions holds one too many.
(provide axis)
(define (axis i)
  (and (memv i '(0 1 2))
       (vector-ref '#(x y) i))) ; => fails
(module+ main (axis 2))
