#lang racket/base
;; It advances twice for one element.
(provide compact!)
(define (compact! v)
  (for/fold ([kept 0]) ([i (in-range (vector-length v))])
    (define x (vector-ref v i))
    (vector-set! v kept x) ; => fails
    (if x (+ kept 2) kept)))
(module+ main (compact! (vector 1 2)))
