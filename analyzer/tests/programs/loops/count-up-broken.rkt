#lang racket/base
;; The test lets the counter reach the length.
(provide total)
(define (total v)
  (let loop ([i 0] [sum 0])
    (if (<= i (vector-length v))
        (loop (+ i 1) (+ sum (vector-ref v i))) ; => fails
        sum)))
(module+ main (total (vector 1 2)))
