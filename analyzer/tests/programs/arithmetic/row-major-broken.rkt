#lang racket/base
;; The row is scaled by the wrong side.
(provide board)
(define (board rows columns)
  (define cells (make-vector (* rows columns)))
  (when (and (exact-integer? rows) (exact-integer? columns))
    (for* ([r (in-range rows)] [c (in-range columns)])
      (vector-set! cells (+ (* r rows) c) r))) ; => fails
  cells)
(module+ main (board 3 2))
