#lang racket/base
(provide board)
(define (board rows columns)
  (define cells (make-vector (* rows columns)))
  (when (and (exact-integer? rows) (exact-integer? columns))
    (for* ([r (in-range rows)] [c (in-range columns)])
      (vector-set! cells (+ (* r columns) c) r))) ; => proved product
  cells)
