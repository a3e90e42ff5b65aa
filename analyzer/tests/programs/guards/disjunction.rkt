#lang racket/base
;; After a failed `or`, every alternative is false.
(provide peek)
(define (peek v i)
  (if (or (negative? i) (>= i (vector-length v)))
      'none
      (vector-ref v i))) ; => proved guard
