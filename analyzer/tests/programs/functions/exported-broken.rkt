#lang racket/base
;; Anyone may call an exported one.
(provide origin axis)
(define (axis i)
  (vector-ref '#(x y) i)) ; => fails
(define (origin) (axis 0))
;; client: (axis 2)
