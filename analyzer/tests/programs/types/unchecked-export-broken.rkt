#lang racket/base
;; A submodule exports the function without one.
(module names typed/racket/base
  (define (name [code : Byte])
    (vector-ref (make-vector 256 0) code)) ; => fails
  (module+ exports
    (require typed/racket/unsafe)
    (unsafe-provide name)))
(require (submod 'names exports))
(module+ main (name 256))
