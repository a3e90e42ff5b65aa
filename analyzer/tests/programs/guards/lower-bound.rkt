#lang racket/base
(provide peek)
(define (peek s i)
  (and (< -1 i (string-length s))
       (string-ref s i))) ; => proved guard
