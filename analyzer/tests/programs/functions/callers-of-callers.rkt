#lang racket/base
(provide first-name last-name)
(define (at v i)
  (vector-ref v i)) ; => proved callers
(define (name i) (at '#(ann bob) i))
(define (first-name) (name 0))
(define (last-name) (name 1))
