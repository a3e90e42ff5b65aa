#lang racket/base
;; A mutation does not keep the invariant.
(provide make-ring advance! current)
(struct ring (slots [head #:mutable]))
(define (make-ring) (ring (make-vector 2) 0))
(define (advance! r)
  (set-ring-head! r (+ (ring-head r) 2)))
(define (current r)
  (vector-ref (ring-slots r) (ring-head r))) ; => fails
(module+ main (let ([r (make-ring)]) (advance! r) (current r)))
