#lang racket/base
;; A module's vector that is only read keeps its rows.
(provide height)
(define points (vector (vector 0 0) (vector 1 1)))
(define (height)
  (define point (vector-ref points 0))
  (vector-ref point 1)) ; => proved
