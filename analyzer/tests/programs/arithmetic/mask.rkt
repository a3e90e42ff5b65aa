#lang racket/base
(provide digit)
(define (digit n)
  (string-ref "0123456789abcdef" (bitwise-and n 15))) ; => proved
