#lang racket/base
;; A variable pattern always matches.
(require racket/match)
(provide pick)
(define-syntax-rule (pick pattern)
  (let ([i (match 1 [anything 0] [_ 1])])
    (vector-ref '#(a) i))) ; => proved
