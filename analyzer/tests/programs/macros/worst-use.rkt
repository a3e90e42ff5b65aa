#lang racket/base
(provide run)
(define-syntax-rule (axis i)
  (symbol->string (vector-ref '#(x y) i))) ; => proved
(define (run) (list (axis 0) (axis 1)))
