#lang racket/base
;; Unknown code gets the grid, and can replace a row.
(provide corner)
(define (corner inspect)
  (define grid (build-vector 2 (λ (_) (make-vector 2))))
  (inspect grid)
  (define row (vector-ref grid 1))
  (vector-ref row 1)) ; => fails
(module+ main (corner (λ (grid) (vector-set! grid 1 (vector)))))
