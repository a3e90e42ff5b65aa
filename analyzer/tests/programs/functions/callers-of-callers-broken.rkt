#lang racket/base
;; The bad index comes from two calls away.
(provide first-name last-name)
(define (at v i)
  (vector-ref v i)) ; => fails
(define (name i) (at '#(ann bob) i))
(define (first-name) (name 0))
(define (last-name) (name 2))
(module+ main (last-name))
