#lang racket/base
;; The list's rows are not new each time that one is read.
(provide cell)
(define (cell)
  (define rows (map (λ (n) (make-vector 1 0)) (list 1)))
  (for ([row (in-list rows)]) (vector-set! row 0 1))
  (for ([row (in-list rows)])
    (define slot (vector-ref row 0))
    (vector-ref row slot))) ; => fails
(module+ main (cell))
