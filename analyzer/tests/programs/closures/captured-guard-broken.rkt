#lang racket/base
;; It is made before the test, and handed out either way.
(provide getter)
(define (getter v i)
  (define ok? (< -1 i (vector-length v)))
  (begin (λ () (vector-ref v i)))) ; => fails
(module+ main ((getter (vector) 0)))
