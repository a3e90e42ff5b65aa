#lang racket/base
;; `unsafe-vector*-length` of a chaperone is not the vector's length.
(require racket/unsafe/ops)
(provide second-slot)
(define (second-slot v)
  (when (and (vector? v) (not (<= 0 (unsafe-vector*-length v) 1)))
    (vector-ref v 1))) ; => fails
;; client: (second-slot (chaperone-vector (vector) (λ (v i x) x) (λ (v i x) x)))
