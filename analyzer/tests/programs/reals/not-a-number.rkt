#lang racket/base
;; A true comparison bounds a real number.
(provide peek)
(define (peek v i limit)
  (and (<= limit (vector-length v)) (>= i 0) (< i limit)
       (vector-ref v i))) ; => proved guard
