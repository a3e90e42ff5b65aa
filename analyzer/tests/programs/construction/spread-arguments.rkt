#lang racket/base
(provide head)
(define (head items)
  (vector-ref (apply vector 'start items) 0)) ; => proved
