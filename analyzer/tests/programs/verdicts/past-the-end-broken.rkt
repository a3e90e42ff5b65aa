#lang racket/base
(define (after-last v)
  (vector-ref v (vector-length v))) ; => refuted out-of-bounds
(module+ main (after-last (vector 1)))
