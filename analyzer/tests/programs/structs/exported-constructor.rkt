#lang racket/base
(provide origin height)
(struct point (coordinates))
(define (origin) (point (vector 0 0)))
(define (height p)
  (vector-ref (point-coordinates p) 1)) ; => proved struct-invariant
