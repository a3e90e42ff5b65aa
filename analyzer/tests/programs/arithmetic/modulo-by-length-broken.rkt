#lang racket/base
;; The offset is added after wrapping.
(provide after)
(define (after ring i)
  (vector-ref ring (+ (modulo i (vector-length ring)) 1))) ; => fails
(module+ main (after (vector 1 2) 1))
