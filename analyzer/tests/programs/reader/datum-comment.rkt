#lang racket/base
(provide run)
(define (run)
  (vector-ref (vector 'a 'b) 1)) ; => proved construction
