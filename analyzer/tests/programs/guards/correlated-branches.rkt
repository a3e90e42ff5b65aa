#lang racket/base
;; Two tests of one flag take the same side.
(provide corner)
(define (corner solid? deep?)
  (define point (if solid? (vector 0 0 0) (vector 0 0)))
  (vector-ref point (if solid? 2 1))) ; => proved
