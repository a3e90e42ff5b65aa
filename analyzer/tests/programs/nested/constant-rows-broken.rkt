#lang racket/base
;; An exported one may not.
(provide height points)
(define points (vector (vector 0 0) (vector 1 1)))
(define (height)
  (define point (vector-ref points 0))
  (vector-ref point 1)) ; => fails
;; client: (begin (vector-set! points 0 (vector)) (height))
