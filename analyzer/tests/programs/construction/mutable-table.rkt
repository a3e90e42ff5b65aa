#lang racket/base
;; A literal's elements never change.
(provide order colour)
(define order '#(0 1))
(define (colour)
  (define entry (vector-ref order 0))
  (vector-ref '#(red green) entry)) ; => proved
