#lang racket/base
;; A fold of `max` over an empty list returns its first value, which need not be a number.
(provide best)

;; client: (best '())
(define (best scores)
  (or (foldl max #f scores)
      (vector-ref (vector 0) 1))) ; => fails
