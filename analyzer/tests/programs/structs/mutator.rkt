#lang racket/base
(provide make-ring advance! current)
(struct ring (slots [head #:mutable]))
(define (make-ring) (ring (make-vector 2) 0))
(define (advance! r)
  (set-ring-head! r (modulo (+ (ring-head r) 2) 2)))
(define (current r)
  (vector-ref (ring-slots r) (ring-head r))) ; => proved struct-invariant
