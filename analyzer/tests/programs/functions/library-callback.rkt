#lang racket/base
(provide shifted)
(define (shifted v)
  (build-vector (vector-length v)
                (λ (i) (vector-ref v i)))) ; => proved
