#lang racket/base
;; A macro that cannot be expanded calls only what it names.
(require (for-syntax racket/base racket/syntax))
(define (axis-name i)
  (vector-ref '#(x y) i)) ; => proved
(axis-name 0)
(define-syntax (name-of stx)
  (syntax-case stx ()
    [(_ kind) (local-expand #''kind 'expression '())]))
(void (name-of axis))
