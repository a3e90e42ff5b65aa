#lang racket/base
;; A local variable is followed through its assignments.
(provide next)
(define (next v start)
  (define i start)
  (set! i (+ i 1))
  (when (< -1 i (vector-length v))
    (vector-ref v i))) ; => proved
