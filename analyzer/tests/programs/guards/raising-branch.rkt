#lang racket/base
;; A branch that raises contributes nothing after the join.
(provide peek)
(define (peek b i)
  (unless (< -1 i (bytes-length b))
    (error 'peek "no byte ~a" i))
  (bytes-ref b i)) ; => proved guard
