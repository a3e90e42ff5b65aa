#lang racket/base
;; A transformer can read a constant of its phase.
(require (for-syntax racket/base))
(provide run)
(begin-for-syntax
  (define positions '(0)))
(define-syntax (position stx)
  (datum->syntax stx (car positions)))
(define (run)
  (vector-ref '#(a) (position))) ; => proved
