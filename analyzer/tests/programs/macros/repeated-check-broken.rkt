#lang racket/base
;; Under an ellipsis, it may not be made at all.
(provide peek)
(define-syntax-rule (peek container position note ...)
  (let ([v container] [i position])
    (begin note (unless (< -1 i (vector-length v)) (error 'peek "no such slot"))) ...
    (vector-ref v i))) ; => fails
;; client: (peek (vector) 0)
