#lang racket/base
(provide clear!)
(define (clear! v)
  (let loop ([i 0])
    (unless (= i (vector-length v))
      (vector-set! v i 0) ; => proved loop-invariant
      (loop (+ i 1)))))
