#lang racket/base
;; `struct-copy` is a construction too.
(provide origin flatten height)
(struct point (name coordinates))
(define (origin) (point 'origin (vector 0 0)))
(define (flatten p) (struct-copy point p [coordinates (vector 0)]))
(define (height p)
  (vector-ref (point-coordinates p) 1)) ; => fails
(module+ main (height (flatten (origin))))
