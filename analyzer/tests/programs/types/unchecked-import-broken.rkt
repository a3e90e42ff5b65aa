#lang typed/racket/base
;; Nothing enforces that of an unsafe one.
(require typed/racket/unsafe)
(unsafe-require/typed racket/base [char->integer (-> Char Byte)])
(provide name)
(define names (make-vector 256 'unnamed))
(define (name [c : Char])
  (vector-ref names (char->integer c))) ; => fails
(module+ main (name #\λ))
