#lang racket/base
;; The template's test is off by one.
(provide peek)
(define-syntax-rule (when-valid (v i) body)
  (when (and (>= i 0) (<= i (vector-length v))) body))
(define (peek v i)
  (when-valid (v i)
    (vector-ref v i))) ; => fails
(module+ main (peek (vector) 0))
