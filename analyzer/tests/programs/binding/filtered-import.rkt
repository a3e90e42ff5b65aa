#lang racket/base
;; A `require` that does not touch `<` leaves it alone.
(require racket/require
         (for-syntax racket/base)
         (filtered-in (λ (name) (and (equal? name "fx<=") "at-most?")) racket/fixnum))
(provide peek)
(define (peek v i)
  (and (>= i 0) (< i (vector-length v))
       (vector-ref v i))) ; => proved
