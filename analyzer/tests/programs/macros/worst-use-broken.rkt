#lang racket/base
;; A template fares as its worst use does.
(provide run)
(define-syntax-rule (axis i)
  (symbol->string (vector-ref '#(x y) i))) ; => fails
(define (run) (list (axis 0) (axis 2)))
(module+ main (run))
