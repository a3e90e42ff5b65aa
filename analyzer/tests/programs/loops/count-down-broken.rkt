#lang racket/base
;; The counter starts at the length.
(provide backwards)
(define (backwards s)
  (do ([i (string-length s) (- i 1)]) ((< i 0))
    (write-char (string-ref s i)))) ; => fails
(module+ main (backwards "ab"))
