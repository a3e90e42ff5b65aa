#lang racket
(define-signature order^ (<))
(define-signature search^ extends order^ ((contracted [find procedure?])))
(define-unit search@
  (import (prefix base: order^))
  (export search^)
  (define (< a b) (base:< a b))
  (define (find v) v))
(unit (import order^) (export) (< 1 2))
(define-values/invoke-unit/infer search@)
(find 1)
