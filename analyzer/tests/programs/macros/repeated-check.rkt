#lang racket/base
;; A template's check holds after it.
(provide peek)
(define-syntax-rule (peek container position note ...)
  (let ([v container] [i position])
    (begin (unless (< -1 i (vector-length v)) (error 'peek "no such slot")))
    (vector-ref v i))) ; => proved
