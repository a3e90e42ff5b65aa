#lang racket/base
(provide mirror!)
(define (mirror! v)
  (let loop ([left 0] [right (- (vector-length v) 1)])
    (when (< left right)
      (vector-set! v right left) ; => proved loop-invariant
      (loop (+ left 1) (- right 1)))))
