#lang racket/base
(require racket/unit)
(define-signature axes^ (origin))
(define-unit axes@
  (import)
  (export axes^)
  (define (axis i)
    (vector-ref '#(x y) i)) ; => proved
  (define (origin) (axis 0)))
