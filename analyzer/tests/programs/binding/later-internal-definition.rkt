#lang racket/base
(provide run)
(define size 1)
(define (run)
  (define (final) (vector-ref '#(a) (- size 1))) ; => proved
  (define other 2)
  (final))
