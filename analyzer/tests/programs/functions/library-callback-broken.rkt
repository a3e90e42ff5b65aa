#lang racket/base
;; The callback's index is that of a longer vector.
(provide shifted)
(define (shifted v)
  (build-vector (+ (vector-length v) 1)
                (λ (i) (vector-ref v i)))) ; => fails
(module+ main (shifted (vector 1)))
