#lang racket/base
;; A subtype's constructor fills the parent's field.
(provide origin marker height)
(struct point (coordinates))
(struct labelled point (label))
(define (origin) (point (vector 0 0)))
(define (marker) (labelled (vector 1) 'here))
(define (height p)
  (vector-ref (point-coordinates p) 1)) ; => fails
(module+ main (height (marker)))
