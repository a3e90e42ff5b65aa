#lang racket/base
(provide peek)
(define (peek v i)
  (and (i . >= . 0) (i . < . (vector-length v))
       (vector-ref v i))) ; => proved guard
