#lang typed/racket/base
;; This one describes its second.
(provide name)
(define-type Code Byte)
(define (name [valid? : (-> Any Any Boolean : #:+ (Code @ 1))] [code : Integer])
  (when (valid? code 0)
    (vector-ref (make-vector 256 0) code))) ; => fails
(module+ main (name (λ (a b) (byte? b)) 256))
