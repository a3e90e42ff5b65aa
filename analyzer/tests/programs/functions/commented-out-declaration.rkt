#lang racket/base
(provide axis)
;; fencepost: requires (< -1 i 2)
(define (axis i)
  (vector-ref '#(x y) i)) ; => proved declared
