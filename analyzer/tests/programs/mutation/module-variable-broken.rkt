#lang racket/base
;; One writer does not check its value.
(provide set-level! level-name)
(define level 0)
(define (set-level! n)
  (when (and (exact-integer? n) (<= 0 n 3))
    (set! level n)))
(define (level-name)
  (vector-ref '#(low middle high) level)) ; => fails
(module+ main (set-level! 3) (level-name))
