#lang racket/base
;; The table has been changed by then.
(require (for-syntax racket/base))
(provide run)
(begin-for-syntax
  (define positions (vector 0))
  (vector-set! positions 0 1))
(define-syntax (position stx)
  (datum->syntax stx (vector-ref positions 0)))
(define (run)
  (vector-ref '#(a) (position))) ; => fails
(module+ main (run))
