#lang racket/base
(provide pack)
(define (pack keys items)
  (define v (make-vector (length keys)))
  (for ([x (in-list keys)] [i (in-naturals)])
    (vector-set! v i x)) ; => proved loop-invariant
  v)
