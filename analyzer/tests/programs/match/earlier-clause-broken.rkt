#lang racket/base
;; The earlier clause can also fail by its `#:when`.
(require racket/match)
(provide initial)
(define (initial s strict?)
  (match (string-length s)
    [0 #:when strict? #f]
    [_ (string-ref s 0)])) ; => fails
(module+ main (initial "" #f))
