#lang typed/racket/base
;; Anyone can make a prefab, so its predicate says nothing of its fields.
(struct cell ([code : Byte]) #:prefab)
(define names (make-vector 256 0))
(provide name)
(define (name [x : Any])
  (define code (and (cell? x) (cell-code x)))
  (when (exact-integer? code)
    (vector-ref names code))) ; => fails
(module+ main (name '#s(cell 256)))
