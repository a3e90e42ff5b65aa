#lang racket/base
;; This one brings in `<=` under that name.
(require racket/require
         (for-syntax racket/base)
         (filtered-in (λ (name) (and (equal? name "fx<=") "<")) racket/fixnum))
(provide peek)
(define (peek v i)
  (and (>= i 0) (< i (vector-length v))
       (vector-ref v i))) ; => fails
(module+ main (peek (vector) 0))
