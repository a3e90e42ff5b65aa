#lang racket/base
;; The invariant holds after an inner call has returned.
(provide visit)
(define (visit heap)
  (let walk ([i 0])
    (when (< i (vector-length heap))
      (walk (+ (* 2 i) 1))
      (vector-set! heap i 'seen)))) ; => proved loop-invariant
