#lang racket/base
;; Each turn stores a larger index than it read.
(define (walk)
  (define slots (make-vector 3 0))
  (let loop ([at 0] [turns 0])
    (define slot (vector-ref slots 0))
    (vector-ref slots at) ; => fails
    (vector-set! slots 0 (+ slot 1))
    (when (< turns 9) (loop slot (+ turns 1)))))
(module+ main (walk))
