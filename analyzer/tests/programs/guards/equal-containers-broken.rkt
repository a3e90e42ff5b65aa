#lang racket/base
;; Strings that differ may have any.
(provide initial)
(define (initial s)
  (unless (equal? s "yes")
    (string-ref s 2))) ; => fails
(module+ main (initial "no"))
