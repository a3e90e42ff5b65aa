#lang racket/base
(provide run)
(define (run)
  (vector-ref '#(a) (begin0 0 (newline) 1))) ; => proved
