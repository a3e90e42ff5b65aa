#lang typed/racket/base
;; Anyone can make a prefab, so its predicate says nothing of its fields.
(provide name)
(struct cell ([code : Byte]) #:prefab)
(define (name [x : Any])
  (define code (and (cell? x) (cell-code x)))
  (when (exact-integer? code)
    (vector-ref (make-vector 256 0) code))) ; => fails
(module+ main (name '#s(cell 256)))
