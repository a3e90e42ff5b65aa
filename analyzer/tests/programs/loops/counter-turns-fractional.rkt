#lang racket/base
;; A counter that stays an integer is at least one below its bound.
(provide run)
(define (run v)
  (let loop ([x 0])
    (when (< x (vector-length v))
      (vector-ref v (ceiling x)) ; => proved loop-invariant
      (loop (+ x 1)))))
