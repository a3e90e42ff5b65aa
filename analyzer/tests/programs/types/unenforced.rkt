#lang typed/racket/base
(provide name)
(define names (make-vector 256 'unnamed))
(: name (-> Byte Symbol))
(define (name code)
  (vector-ref names code)) ; => proved type
