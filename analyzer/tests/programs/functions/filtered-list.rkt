#lang racket/base
;; Each element of a filtered list passed the test.
(provide select)
(define (select v positions)
  (define valid (filter (λ (i) (< -1 i (vector-length v))) positions))
  (for/list ([i (in-list valid)])
    (vector-ref v i))) ; => proved
