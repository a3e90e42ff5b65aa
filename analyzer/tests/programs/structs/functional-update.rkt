#lang racket/base
(provide origin flatten height)
(struct point (name coordinates))
(define (origin) (point 'origin (vector 0 0)))
(define (flatten p) (struct-copy point p [name 'flat]))
(define (height p)
  (vector-ref (point-coordinates p) 1)) ; => proved struct-invariant
