#lang racket/base
;; The declaration was commented out with its definition.
(provide axis)
#|
;; fencepost: requires (< -1 i 2)
(define (axis i) i)
|#
(define (axis i)
  (vector-ref '#(x y) i)) ; => fails
;; client: (axis 2)
