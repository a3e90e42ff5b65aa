#lang racket/base
(provide peek)
(define (peek v i)
  (and (<= 0 i) (< i (vector-length v))
       (vector-ref v i))) ; => proved guard
