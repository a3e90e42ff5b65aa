#lang racket/base
(provide after)
(define (after ring i)
  (vector-ref ring (modulo (+ i 1) (vector-length ring)))) ; => proved
