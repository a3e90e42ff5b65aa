#lang racket/base
(require racket/match)
(provide second-slot)
(define (second-slot v)
  (match v
    [(vector _ _ ..1) (vector-ref v 1)] ; => proved guard
    [_ #f]))
