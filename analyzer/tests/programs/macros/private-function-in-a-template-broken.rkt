#lang racket/base
;; An exported macro lets anyone call the private function.
(provide origin axis-of)
(define (axis i)
  (vector-ref '#(x y) i)) ; => fails
(define (origin) (axis 0))
(define-syntax-rule (axis-of i) (axis i))
;; client: (axis-of 2)
