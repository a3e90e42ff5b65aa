#lang racket/base
;; The store goes to one of two vectors.
(provide cell)
(define (cell first?)
  (define a (make-vector 2 0))
  (define b (make-vector 2 0))
  (vector-set! (if first? a b) 0 2)
  (define slot (vector-ref a 0))
  (vector-ref a slot)) ; => fails
(module+ main (cell #t))
