#lang racket/base
;; `ormap` speaks of one member only.
(provide checked)
(define (checked v indices)
  (when (ormap (λ (i) (< -1 i (vector-length v))) indices)
    (for ([i (in-list indices)])
      (vector-ref v i)))) ; => fails
(module+ main (checked (vector 1) '(0 1)))
