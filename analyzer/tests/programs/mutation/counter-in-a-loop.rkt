#lang racket/base
(provide pack)
(define (pack items)
  (define v (make-vector (length items)))
  (define i -1)
  (for ([x (in-list items)])
    (set! i (+ i 1))
    (vector-set! v i x)) ; => proved
  v)
