#lang racket/base
;; An unknown macro exports a name that is not used here.
(module library racket/base
  (require (for-syntax racket/base))
  (define-syntax (share stx)
    (syntax-local-lift-context)
    (syntax-case stx () [(_ spec) #'(provide spec)]))
  (share (rename-out [<= >])))
(require 'library)
(define (slot v i)
  (when (and (exact-nonnegative-integer? i) (< i (vector-length v)))
    (vector-ref v i))) ; => proved
(provide slot)
