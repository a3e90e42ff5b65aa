#lang racket/base
;; The last pair may be incomplete.
(provide seconds)
(define (seconds v)
  (for/list ([i (in-range 0 (vector-length v) 2)])
    (vector-ref v (+ i 1)))) ; => fails
(module+ main (seconds (vector 1 2 3)))
