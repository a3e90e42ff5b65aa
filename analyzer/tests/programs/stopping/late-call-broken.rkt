#lang racket/base
;; The second call is one too large.
(provide twice)
(define (twice again?)
  (define (pick i) (vector-ref #(a b) i)) ; => fails
  (define (second) (pick 2))
  (pick 0)
  (display "between")
  (if again? (list (second)) (list (newline))))
(module+ main (twice #t))
