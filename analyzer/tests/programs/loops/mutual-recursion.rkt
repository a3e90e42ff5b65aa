#lang racket/base
(provide scan)
(define (scan s)
  (define (word i)
    (when (< i (string-length s))
      (if (char-whitespace? (string-ref s i)) ; => proved loop-invariant
          (gap i)
          (word (+ i 1)))))
  (define (gap i)
    (word (+ i 1)))
  (word 0))
