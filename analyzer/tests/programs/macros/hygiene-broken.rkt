#lang racket/base
;; A binder that the user names does.
(provide run)
(define-syntax-rule (with-nine name body) (let ([name 9]) body))
(define (run)
  (define i 0)
  (with-nine i (vector-ref '#(a) i))) ; => fails
(module+ main (run))
