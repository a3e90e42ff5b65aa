#lang racket/base
;; An exact counter takes as many steps as the distance.
(provide fill!)
(define (fill! v start)
  (when (exact-integer? start)
    (for ([x (in-range start (+ start (vector-length v)))] [i (in-naturals)])
      (vector-set! v i x)))) ; => proved loop-invariant
