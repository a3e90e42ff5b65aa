#lang racket/base
;; `in-naturals` rejects a negative start.
(provide show)
(define (show v start)
  (for ([i (in-naturals start)] #:break (>= i (vector-length v)))
    (display ((values vector-ref) v i)))) ; => proved
