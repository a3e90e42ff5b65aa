#lang racket/base
;; The first clause can give up after it has matched.
(require racket/match)
(provide initial)
(define (initial s)
  (match (string-length s)
    [0 (=> next) (next)]
    [_ (string-ref s 0)])) ; => fails
(module+ main (initial ""))
