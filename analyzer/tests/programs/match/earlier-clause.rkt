#lang racket/base
;; A clause knows that the earlier ones failed.
(require racket/match)
(provide initial)
(define (initial s strict?)
  (match (string-length s)
    [0 #f]
    [_ (string-ref s 0)])) ; => proved guard
