#lang racket/base
(provide pick)
(define (pick v wanted?)
  (define found
    (for/first ([i (in-range (vector-length v))] #:when (wanted? i)) i))
  (and found (vector-ref v found))) ; => proved loop-invariant
