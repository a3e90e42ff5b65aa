#lang racket/base
;; A module-level definition has one value, even if it is not known.
(provide capacity newest)
(define capacity (make-parameter 4))
(define size (max 1 (capacity)))
(define history (make-vector size))
(define (newest)
  (vector-ref history (- size 1))) ; => proved
