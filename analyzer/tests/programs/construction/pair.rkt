#lang racket/base
;; Reading a pair twice gives one value.
(provide peek)
(define (peek v holder notify)
  (when (< -1 (car holder) (vector-length v))
    (notify)
    (vector-ref v (car holder)))) ; => proved guard
