#lang racket/base
;; This one defines a name in the context of its use.
(require (for-syntax racket/base))
(provide initial)
(define-syntax (prelude stx)
  (local-expand #'0 'expression '())
  (datum->syntax stx '(define (vector-length v) 10)))
(prelude)
(define (initial v)
  (and (> (vector-length v) 0) (vector-ref v 0))) ; => fails
(module+ main (initial (vector)))
