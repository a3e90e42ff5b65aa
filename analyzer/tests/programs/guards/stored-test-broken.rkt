#lang racket/base
;; The test is of another vector.
(provide copy-one!)
(define (copy-one! from to i)
  (define fits? (< -1 i (vector-length from)))
  (when fits?
    (vector-set! to i from))) ; => fails
(module+ main (copy-one! (vector 1 2) (vector 1) 1))
