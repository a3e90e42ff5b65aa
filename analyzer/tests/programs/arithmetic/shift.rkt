#lang racket/base
(provide high-digit)
(define (high-digit b)
  (and (byte? b)
       (string-ref "0123456789abcdef" (arithmetic-shift b -4)))) ; => proved
