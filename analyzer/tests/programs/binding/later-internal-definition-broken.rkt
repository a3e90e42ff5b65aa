#lang racket/base
;; A later definition in the body is the one that the closure sees.
(provide run)
(define size 1)
(define (run)
  (define (final) (vector-ref '#(a) (- size 1))) ; => fails
  (define size 2)
  (final))
(module+ main (run))
