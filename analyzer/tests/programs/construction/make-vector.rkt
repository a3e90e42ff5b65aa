#lang racket/base
(provide memo)
(define (memo n)
  (define table (make-vector (+ n 1) #f))
  (when (>= n 0)
    (vector-set! table n 'goal)) ; => proved
  table)
