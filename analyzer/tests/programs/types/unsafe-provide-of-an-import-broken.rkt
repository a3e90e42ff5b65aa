#lang racket/base
(module t typed/racket/base (provide f)
  (define (f [i : Byte]) (vector-ref (make-vector 256 0) i))) ; => fails
(module u typed/racket/base (require (submod ".." t) typed/racket/unsafe) (unsafe-provide f))
(require 'u)
(module+ main (f 256))
