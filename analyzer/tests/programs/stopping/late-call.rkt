#lang racket/base
;; The second call comes after code that holds no access.
(provide twice)
(define (twice again?)
  (define (pick i) (vector-ref #(a b) i)) ; => proved
  (define (second) (pick 1))
  (pick 0)
  (display "between")
  (if again? (list (second)) (list (newline))))
