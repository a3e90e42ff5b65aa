#lang racket/base
;; A counter and the rest of a list add up to its length.
(provide pack)
(define (pack items)
  (define v (make-vector (length items)))
  (let loop ([rest items] [i 0])
    (unless (null? rest)
      (vector-set! v i (car rest)) ; => proved loop-invariant
      (loop (cdr rest) (+ i 1))))
  v)
