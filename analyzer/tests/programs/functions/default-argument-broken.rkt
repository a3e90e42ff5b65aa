#lang racket/base
;; A caller overrides the default.
(provide run)
(define (axis [i 0])
  (vector-ref '#(x y) i)) ; => fails
(define (run) (list (axis) (axis 2)))
(module+ main (run))
