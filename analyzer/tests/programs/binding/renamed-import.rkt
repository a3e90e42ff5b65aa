#lang racket/base
;; An access is known under any name.
(require (only-in racket/base [vector-ref at] [< below?]))
(provide peek)
(define (peek v i)
  (and (>= i 0) (below? i (vector-length v))
       (at v i))) ; => proved guard
