#lang racket/base
;; An alias that an unknown macro may assign keeps the rows at its uses.
(require (for-syntax racket/base))
(define ref vector-ref)
(define-syntax (ignore stx) (syntax-local-lift-context) #'(void))
(ignore ref)
(ref (vector) 0) ; => fails
