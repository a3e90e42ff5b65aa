#lang racket/base
(require racket/require (for-syntax racket/base))
(module names racket/base
  (require racket/provide)
  (provide (matching-identifiers-out #rx"^first" (all-defined-out)))
  (define first-slot 0)
  (define last-slot 9))
(require 'names
         (filtered-in (λ (name) (regexp-replace #rx"^unsafe-" name ""))
                      (matching-identifiers-in #rx"^unsafe-vector-" racket/unsafe/ops)))
(define (ends v) (list (vector-ref v first-slot) last-slot))
