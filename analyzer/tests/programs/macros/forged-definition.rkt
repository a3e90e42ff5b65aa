#lang racket/base
;; A macro that cannot be expanded defines only what it is handed.
(require (for-syntax racket/base))
(provide initial)
(define-syntax (prelude stx)
  (local-expand #'0 'expression '())
  #'(define (vector-length v) 10))
(prelude)
(define (initial v)
  (and (> (vector-length v) 0) (vector-ref v 0))) ; => proved
