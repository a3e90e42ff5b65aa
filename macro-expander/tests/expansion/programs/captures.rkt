#lang racket/base
(require (for-syntax racket/base))
;; The transformer cannot be evaluated, and assigns a variable that it is not handed.
(define-syntax (bump! stx)
  (datum->syntax stx (if (syntax-local-lift-context) '(set! i 9) '(void))))
(define (f v i) (list (bump!) (vector-ref v i)))
