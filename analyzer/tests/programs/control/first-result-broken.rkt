#lang racket/base
;; `begin` gives its last value, where `begin0` gives its first.
(provide run)
(define (run)
  (vector-ref '#(a) (begin 0 (newline) 1))) ; => fails
(module+ main (run))
