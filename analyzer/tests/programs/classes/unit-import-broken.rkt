#lang racket/base
;; An import hides the module's constant.
(require racket/unit)
(define-signature settings^ (position))
(define position 0)
(define-unit show@
  (import settings^)
  (export)
  (vector-ref '#(a) position)) ; => fails
(module+ main (let ([position 1]) (invoke-unit show@ (import settings^))))
