#lang racket/base
(require (for-syntax racket/base))
(provide run)
(define-syntax (count-operands stx)
  (datum->syntax stx (length (cdr (syntax->list stx)))))
(define (run)
  (vector-ref '#(none one two) (count-operands a b))) ; => proved
