#lang typed/racket/base/no-check
;; Nothing checks the annotation in this language.
(provide name)
(define names (make-vector 256 'unnamed))
(: name (-> Byte Symbol))
(define (name code)
  (vector-ref names code)) ; => fails
(module+ main (name 256))
