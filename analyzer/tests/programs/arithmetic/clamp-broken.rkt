#lang racket/base
;; An empty vector has no nearest slot.
(provide nearest)
(define (nearest v i)
  (define n (vector-length v))
  (and (>= n 0)
       (vector-ref v (max 0 (min i (- n 1)))))) ; => fails
(module+ main (nearest (vector) 3))
