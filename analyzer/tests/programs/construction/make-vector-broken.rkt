#lang racket/base
;; The vector has no slot for `n` itself.
(provide memo)
(define (memo n)
  (define table (make-vector n #f))
  (when (>= n 0)
    (vector-set! table n 'goal)) ; => fails
  table)
(module+ main (memo 3))
