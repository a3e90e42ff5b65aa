#lang racket/base
(provide peek)
(define (peek v i)
  (let ([at-most <=])
    (and (<= 0 i) (< i (vector-length v))
         (vector-ref v i)))) ; => proved guard
