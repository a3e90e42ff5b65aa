#lang racket/base
;; The ellipsis may match nothing.
(require racket/match)
(provide second-slot)
(define (second-slot v)
  (match v
    [(vector _ _ ...) (vector-ref v 1)] ; => fails
    [_ #f]))
(module+ main (second-slot (vector 1)))
