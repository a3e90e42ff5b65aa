#lang typed/racket/base
;; The predicate speaks of its second argument.
(define-type Code Byte)
(: name (-> Integer (-> Any Any Boolean : #:+ (Code @ 1)) Any))
(define (name i second-is-code?)
  (and (second-is-code? i 0)
       (vector-ref (make-vector 256 0) i))) ; => fails
(provide name)
(module+ main (name 256 (λ (a b) (byte? b))))
