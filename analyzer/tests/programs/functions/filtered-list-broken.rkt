#lang racket/base
;; The loop is over the list before filtering.
(provide select)
(define (select v positions)
  (define valid (filter (λ (i) (< -1 i (vector-length v))) positions))
  (for/list ([i (in-list positions)])
    (vector-ref v i))) ; => fails
(module+ main (select (vector 1) '(0 1)))
