#lang racket/base
(provide initial)
(define (initial v)
  (when (> (vector-length v) 0)
    (let ([w (vector)])
      (vector-ref v 0)))) ; => proved guard
