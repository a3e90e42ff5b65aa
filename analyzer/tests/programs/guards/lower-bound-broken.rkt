#lang racket/base
;; Nothing rules out a negative index.
(provide peek)
(define (peek s i)
  (and (< i (string-length s))
       (string-ref s i))) ; => fails
(module+ main (peek "ab" -1))
