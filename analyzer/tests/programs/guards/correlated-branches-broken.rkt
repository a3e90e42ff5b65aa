#lang racket/base
;; The second test is of another flag.
(provide corner)
(define (corner solid? deep?)
  (define point (if solid? (vector 0 0 0) (vector 0 0)))
  (vector-ref point (if deep? 2 1))) ; => fails
(module+ main (corner #f #t))
