#lang racket/base
;; The shift leaves five bits.
(provide high-digit)
(define (high-digit b)
  (and (byte? b)
       (string-ref "0123456789abcdef" (arithmetic-shift b -3)))) ; => fails
(module+ main (high-digit 200))
