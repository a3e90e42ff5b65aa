#lang racket/base
;; The inner range goes one past the outer counter.
(provide pairs)
(define (pairs v)
  (for*/list ([i (in-range (vector-length v))] [j (in-range (+ i 2))])
    (vector-ref v j))) ; => fails
(module+ main (pairs (vector 1 2)))
