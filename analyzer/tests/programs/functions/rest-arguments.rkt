#lang racket/base
(provide run)
(define (second-of . items)
  (vector-ref (list->vector items) 1)) ; => proved
(define (run) (list (second-of 1 2 3) (second-of 1 2)))
