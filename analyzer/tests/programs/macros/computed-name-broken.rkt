#lang racket/base
;; A macro that cuts text may name any variable.
(require (for-syntax racket/base))
(define-syntax (reset! stx)
  (syntax-local-lift-context)
  (with-syntax ([x (datum->syntax stx (string->symbol (substring "-i" 1)))])
    #'(set! x 3)))
(let ([total 0] [i 0])
  (reset!)
  (vector-ref (vector 'only) i)) ; => fails
