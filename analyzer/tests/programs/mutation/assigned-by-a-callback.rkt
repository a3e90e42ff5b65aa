#lang racket/base
;; A copy of an assigned variable keeps its value.
(provide run)
(define (run v notify)
  (define i 0)
  (define (move! to) (set! i to))
  (define now i)
  (when (< -1 now (vector-length v))
    (notify move!)
    (vector-ref v now))) ; => proved
