#lang racket/base
;; The right half reaches past the end.
(provide visit)
(define (visit heap)
  (let walk ([i 0])
    (when (< i (vector-length heap))
      (walk (+ (* 2 i) 1))
      (vector-set! heap (+ i 1) 'seen)))) ; => fails
(module+ main (visit (vector 1 2)))
