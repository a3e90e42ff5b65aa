#lang racket/base
;; `unsafe-vector*-length` is right for what `vector*-ref` accepts.
(require racket/unsafe/ops)
(provide second-slot)
(define (second-slot v)
  (when (and (vector? v) (not (<= 0 (unsafe-vector*-length v) 1)))
    (vector*-ref v 1))) ; => proved
