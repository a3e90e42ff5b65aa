#lang racket/base
;; The list comes from outside.
(provide run)
(define (axis i)
  (vector-ref '#(x y) i)) ; => fails
(define (run arguments) (apply axis arguments))
(module+ main (run '(2)))
