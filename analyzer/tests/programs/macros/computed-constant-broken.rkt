#lang racket/base
;; The transformer counts its own name too.
(require (for-syntax racket/base))
(provide run)
(define-syntax (count-operands stx)
  (datum->syntax stx (length (syntax->list stx))))
(define (run)
  (vector-ref '#(none one two) (count-operands a b))) ; => fails
(module+ main (run))
