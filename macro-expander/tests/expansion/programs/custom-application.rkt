#lang racket/base
(module flipped racket/base
  (provide (except-out (all-from-out racket/base) #%app) (rename-out [app #%app]))
  (define-syntax-rule (app f a b) (f b a)))
(module user (submod ".." flipped)
  (define (less? a b) (< a b)))
