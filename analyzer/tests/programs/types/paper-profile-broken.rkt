#lang typed/racket/base
;; flags: --profile paper
;; The test lets the counter reach the length.
(provide total)
(define (total [v : (Vectorof Integer)])
  (let loop : Integer ([i : Natural 0] [sum : Integer 0])
    (if (<= i (vector-length v))
        (loop (+ i 1) (+ sum (vector-ref v i))) ; => fails
        sum)))
(module+ main (total (vector 1)))
