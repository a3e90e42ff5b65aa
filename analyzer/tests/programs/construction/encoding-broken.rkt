#lang racket/base
;; So the bytes may outnumber the characters.
(provide pair-up)
(define (pair-up s)
  (define b (string->bytes/utf-8 s))
  (for/list ([i (in-range (bytes-length b))])
    (string-ref s i))) ; => fails
(module+ main (pair-up "λ"))
