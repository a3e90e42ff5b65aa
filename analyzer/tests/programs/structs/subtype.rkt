#lang racket/base
(provide origin marker height)
(struct point (coordinates))
(struct labelled point (label))
(define (origin) (point (vector 0 0)))
(define (marker) (labelled (vector 1 1) 'here))
(define (height p)
  (vector-ref (point-coordinates p) 1)) ; => proved struct-invariant
