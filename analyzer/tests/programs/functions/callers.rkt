#lang racket/base
(provide ends)
(define (at v i)
  (vector-ref v i)) ; => proved callers
(define (ends v)
  (define n (vector-length v))
  (and (> n 0) (cons (at v 0) (at v (- n 1)))))
