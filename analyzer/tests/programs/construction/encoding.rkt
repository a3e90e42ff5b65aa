#lang racket/base
;; UTF-8 takes at least a byte for each character.
(provide pair-up)
(define (pair-up s)
  (define b (string->bytes/utf-8 s))
  (for/list ([i (in-range (string-length s))])
    (bytes-ref b i))) ; => proved
