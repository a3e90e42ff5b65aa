#lang typed/racket/base
;; A contract enforces the type of an import.
(require/typed racket/base [char->integer (-> Char Byte)])
(provide name)
(define names (make-vector 256 'unnamed))
(define (name [c : Char])
  (vector-ref names (char->integer c))) ; => proved type
