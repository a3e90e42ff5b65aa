#lang racket/base
;; A template's binder does not capture the user's name.
(provide run)
(define-syntax-rule (with-nine name body) (let ([i 9]) body))
(define (run)
  (define i 0)
  (with-nine i (vector-ref '#(a) i))) ; => proved
