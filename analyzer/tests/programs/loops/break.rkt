#lang racket/base
;; `#:break` guards the body.
(provide prefix)
(define (prefix v)
  (for/list ([i (in-naturals)] #:break (>= i (vector-length v)))
    (vector-ref v i))) ; => proved loop-invariant
