#lang typed/racket/base
;; A predicate's type describes its first argument.
(provide name)
(define-type Code Byte)
(define (name [valid? : (-> Any Any Boolean : #:+ Code)] [code : Integer])
  (when (valid? code 0)
    (vector-ref (make-vector 256 0) code))) ; => proved
