#lang racket/base
;; A value that is an index or `#f` is an index once it is tested.
(provide final)
(define (final v)
  (define n (vector-length v))
  (define i (if (zero? n) #f (- n 1)))
  (and i (vector-ref v i))) ; => proved
