#lang racket/base
(require racket/unit)
(define-signature settings^ (width))
(define position 0)
(define-unit show@
  (import settings^)
  (export)
  (vector-ref '#(a) position)) ; => proved
