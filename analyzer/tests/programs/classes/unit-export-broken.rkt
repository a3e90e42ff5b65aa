#lang racket/base
;; A unit's exports are called from outside it.
(require racket/unit)
(define-signature axes^ (origin axis))
(define-unit axes@
  (import)
  (export axes^)
  (define (axis i)
    (vector-ref '#(x y) i)) ; => fails
  (define (origin) (axis 0)))
(module+ main (define-values/invoke-unit/infer axes@) (axis 2))
