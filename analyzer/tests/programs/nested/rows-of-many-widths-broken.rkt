#lang racket/base
;; The first row is no guide to the others.
(provide cell)
(define (cell i j)
  (define rows (build-vector 3 (λ (k) (make-vector (+ k 1) 0))))
  (vector-set! rows 2 (make-vector 3 0))
  (define row (vector-ref rows i))
  (define other (vector-ref rows j))
  (vector-ref other (- (vector-length row) 1))) ; => fails
(module+ main (cell 1 0))
