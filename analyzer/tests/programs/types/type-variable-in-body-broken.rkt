#lang typed/racket/base
;; The variable of the `All` is in scope in the body.
(define names (make-vector 256 0))
(provide name)
(: name (All (Byte) (-> Byte Any)))
(define (name code)
  (define c : Byte code)
  (when (exact-integer? c)
    (vector-ref names c))) ; => fails
(module+ main (name 256))
