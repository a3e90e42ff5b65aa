#lang racket/base
(module t typed/racket/base
  (define (f [i : Byte]) (vector-ref (make-vector 256 0) i)) ; => fails
  (module+ raw (require typed/racket/unsafe) (unsafe-provide f)))
(require (submod 't raw))
(module+ main (f 256))
