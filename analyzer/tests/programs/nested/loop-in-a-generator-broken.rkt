#lang racket/base
;; The invariant of a loop that made an element was assumed in its own proof.
(provide scan)
(define (scan n)
  (define rows (build-vector 2 (λ (_) (for/vector #:length n ([_ 2]) 0))))
  (for ([i n])
    (vector-ref rows i)
    (vector-ref (vector) 0))) ; => fails
;; client: (scan 1)
