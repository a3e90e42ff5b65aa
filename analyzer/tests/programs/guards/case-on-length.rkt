#lang racket/base
(provide alpha)
(define (alpha pixel)
  (case (bytes-length pixel)
    [(4 5) (bytes-ref pixel 3)] ; => proved guard
    [else 255]))
