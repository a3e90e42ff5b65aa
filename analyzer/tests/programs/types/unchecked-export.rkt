#lang racket/base
;; A contract guards a typed export.
(module names typed/racket/base
  (define (name [code : Byte])
    (vector-ref (make-vector 256 0) code)) ; => proved type
  (module+ exports
    (provide name)))
(require (submod 'names exports))
