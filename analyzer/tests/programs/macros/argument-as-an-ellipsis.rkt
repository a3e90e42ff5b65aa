#lang racket/base
;; The first pattern cannot be an ellipsis.
(require racket/match)
(provide second-of)
(define-syntax-rule (second-of e pattern)
  (let ([v e])
    (match v
      [(vector pattern _) (vector-ref v 1)]))) ; => proved
