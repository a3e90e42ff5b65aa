#lang racket/base
(provide valid? peek)
(define (valid? v i) (and (>= i 0) (< i (vector-length v))))
(define (peek v i)
  (and (valid? v i) (vector-ref v i))) ; => proved summary
