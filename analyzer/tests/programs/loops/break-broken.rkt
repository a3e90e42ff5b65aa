#lang racket/base
;; `#:final` runs it once more.
(provide prefix)
(define (prefix v)
  (for/list ([i (in-naturals)] #:final (>= i (vector-length v)))
    (vector-ref v i))) ; => fails
(module+ main (prefix (vector 1)))
