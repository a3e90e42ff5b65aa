#lang racket/base
;; The iterator counts from one.
(provide times show)
(define (times n f)
  (for ([i (in-range n)]) (f (+ i 1))))
(define (show v)
  (times (vector-length v) (λ (i) (display (vector-ref v i))))) ; => fails
(module+ main (show (vector 1)))
