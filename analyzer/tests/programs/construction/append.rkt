#lang racket/base
(provide boundary)
(define (boundary a b)
  (string-ref (string-append a "/" b) (string-length a))) ; => proved construction
