#lang racket/base
(provide run)
(define pick
  (case-lambda
    [(v) (vector-ref v 1)] ; => proved
    [(v . more) (length more)]))
(define (run) (pick (vector 'a 'b)))
