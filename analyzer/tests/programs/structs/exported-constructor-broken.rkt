#lang racket/base
;; Anyone can call the constructor.
(provide origin height point)
(struct point (coordinates))
(define (origin) (point (vector 0 0)))
(define (height p)
  (vector-ref (point-coordinates p) 1)) ; => fails
;; client: (height (point (vector)))
