#lang racket/base
;; Equal strings have one length.
(provide initial)
(define (initial s)
  (when (equal? s "yes")
    (string-ref s 2))) ; => proved guard
