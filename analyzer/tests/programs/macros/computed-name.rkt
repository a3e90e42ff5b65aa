#lang racket/base
;; A macro that only joins its words cannot name the index.
(require (for-syntax racket/base))
(define-syntax (reset! stx)
  (syntax-local-lift-context)
  (with-syntax ([x (datum->syntax stx (string->symbol (string-append "to" "tal")))])
    #'(set! x 3)))
(let ([total 0] [i 0])
  (reset!)
  (vector-ref (vector 'only) i)) ; => proved
