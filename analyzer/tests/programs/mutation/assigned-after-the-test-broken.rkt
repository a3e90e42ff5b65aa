#lang racket/base
;; It is advanced between the test and the access.
(provide next)
(define (next v start)
  (define i start)
  (when (< -1 i (vector-length v))
    (set! i (+ i 1))
    (vector-ref v i))) ; => fails
(module+ main (next (vector 1) 0))
