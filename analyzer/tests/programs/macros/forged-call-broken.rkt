#lang racket/base
;; This one makes up the name of a private function.
(require (for-syntax racket/base racket/syntax))
(define (axis-name i)
  (vector-ref '#(x y) i)) ; => fails
(axis-name 0)
(define-syntax (name-of stx)
  (syntax-case stx ()
    [(_ kind) (local-expand #`(#,(format-id #'kind "~a-name" #'kind) 2) 'expression '())]))
(void (name-of axis))
