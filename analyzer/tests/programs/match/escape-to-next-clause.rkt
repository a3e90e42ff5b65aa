#lang racket/base
(require racket/match)
(provide initial)
(define (initial s)
  (match (string-length s)
    [0 #f]
    [_ (string-ref s 0)])) ; => proved guard
