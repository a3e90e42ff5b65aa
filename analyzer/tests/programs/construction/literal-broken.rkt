#lang racket/base
;; An escape sequence is one character.
(provide terminator)
(define (terminator)
  (string-ref "ok\n" 3)) ; => fails
(module+ main (terminator))
