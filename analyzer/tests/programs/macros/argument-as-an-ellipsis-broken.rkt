#lang racket/base
;; An argument of the macro may be an ellipsis.
(require racket/match)
(provide second-of)
(define-syntax-rule (second-of e pattern)
  (let ([v e])
    (match v
      [(vector _ pattern) (vector-ref v 1)]))) ; => fails
;; client: (second-of (vector) ___)
