#lang racket/base
(provide peek)
;; fencepost: requires (< -1 i (vector-length v))
(define (peek v i)
  (vector-ref v i)) ; => proved declared
