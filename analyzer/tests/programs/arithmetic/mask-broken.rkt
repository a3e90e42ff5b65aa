#lang racket/base
;; The mask has one bit too many.
(provide digit)
(define (digit n)
  (string-ref "0123456789abcdef" (bitwise-and n 31))) ; => fails
(module+ main (digit 16))
