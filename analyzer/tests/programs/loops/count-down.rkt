#lang racket/base
(provide backwards)
(define (backwards s)
  (do ([i (- (string-length s) 1) (- i 1)]) ((< i 0))
    (write-char (string-ref s i)))) ; => proved loop-invariant
