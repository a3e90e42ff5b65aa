#lang racket/base
;; It may assign one that it is handed.
(require (for-syntax racket/base))
(provide run)
(define-syntax (spoil! stx)
  (syntax-case stx ()
    [(_ name) (local-expand #'(set! name 9) 'expression '())]))
(define (run)
  (define i 0)
  (define j 0)
  (void (spoil! i))
  (vector-ref '#(a) i)) ; => fails
(module+ main (run))
