#lang racket/base
;; One branch gives the length instead.
(provide final)
(define (final v)
  (define n (vector-length v))
  (define i (if (zero? n) n (- n 1)))
  (and i (vector-ref v i))) ; => fails
(module+ main (final (vector)))
