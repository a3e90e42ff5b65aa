#lang racket/base
;; Code that the user supplies cannot assign the template's variable.
(require (for-syntax racket/base))
(provide run)
(define-syntax (run stx)
  (syntax-case stx ()
    [(_ step)
     #'(let ([i 0]) step
            (vector-ref '#(a) i))])) ; => proved
