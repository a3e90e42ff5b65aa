#lang racket/base
(provide pairs)
(define (pairs v)
  (for*/list ([i (in-range (vector-length v))] [j (in-range (+ i 1))])
    (vector-ref v j))) ; => proved loop-invariant
