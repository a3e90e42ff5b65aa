#lang racket/base
;; One call passes the length.
(provide ends)
(define (at v i)
  (vector-ref v i)) ; => fails
(define (ends v)
  (define n (vector-length v))
  (and (> n 0) (cons (at v 0) (at v n))))
(module+ main (ends (vector 1)))
