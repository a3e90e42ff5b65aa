#lang typed/racket/base
(provide name)
(define names (make-vector 256 'unnamed))
(define (name [code : Byte])
  (vector-ref names code)) ; => proved type
