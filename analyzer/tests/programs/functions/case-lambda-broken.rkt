#lang racket/base
;; The call takes the first clause that fits, whose index is too large.
(provide run)
(define pick
  (case-lambda
    [(v) (vector-ref v 2)] ; => fails
    [(v . more) (length more)]))
(define (run) (pick (vector 'a 'b)))
(module+ main (run))
