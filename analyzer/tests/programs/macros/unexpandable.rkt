#lang racket/base
;; A macro that cannot be expanded does not disturb a variable that it is not handed.
(require (for-syntax racket/base))
(provide run)
(define-syntax (spoil! stx)
  (syntax-case stx ()
    [(_ name) (local-expand #'(set! name 9) 'expression '())]))
(define (run)
  (define i 0)
  (define j 0)
  (void (spoil! j))
  (vector-ref '#(a) i)) ; => proved
