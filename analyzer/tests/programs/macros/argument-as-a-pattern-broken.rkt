#lang racket/base
;; A pattern that the macro's user supplies need not.
(require racket/match)
(provide pick)
(define-syntax-rule (pick pattern)
  (let ([i (match 1 [pattern 0] [_ 1])])
    (vector-ref '#(a) i))) ; => fails
;; client: (pick 2)
