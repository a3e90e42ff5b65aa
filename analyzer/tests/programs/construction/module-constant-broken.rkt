#lang racket/base
;; A function may give a new one at each call.
(provide capacity newest)
(define capacity (make-parameter 4))
(define (size) (max 1 (capacity)))
(define history (make-vector (size)))
(define (newest)
  (vector-ref history (- (size) 1))) ; => fails
(module+ main (parameterize ([capacity 5]) (newest)))
