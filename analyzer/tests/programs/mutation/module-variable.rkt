#lang racket/base
(provide set-level! level-name)
(define level 0)
(define (set-level! n)
  (when (and (exact-integer? n) (<= 0 n 2))
    (set! level n)))
(define (level-name)
  (vector-ref '#(low middle high) level)) ; => proved assignments
