#lang racket/base
;; An exported template is checked for any arguments.
(provide peek)
(define-syntax-rule (peek container position)
  (let ([v container] [i position])
    (and (< -1 i (vector-length v))
         (vector-ref v i)))) ; => proved guard
