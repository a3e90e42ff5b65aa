#lang typed/racket/base
;; Here `Byte` is a type variable.
(define names (make-vector 256 0))
(provide name)
(define #:forall (Byte) (name [code : Byte])
  (when (exact-integer? code)
    (vector-ref names code))) ; => fails
(module+ main (name 256))
