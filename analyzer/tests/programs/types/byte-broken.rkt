#lang typed/racket/base
;; An `Index` is not an index of this table.
(provide name)
(define names (make-vector 256 'unnamed))
(define (name [code : Index])
  (vector-ref names code)) ; => fails
(module+ main (name 256))
