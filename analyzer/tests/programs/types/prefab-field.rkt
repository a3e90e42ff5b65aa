#lang typed/racket/base
;; A struct's field has its declared type.
(provide name)
(struct cell ([code : Byte]))
(define (name [x : Any])
  (define code (and (cell? x) (cell-code x)))
  (when (exact-integer? code)
    (vector-ref (make-vector 256 0) code))) ; => proved
