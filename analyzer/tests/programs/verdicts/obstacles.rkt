#lang racket/base
(provide from-table from-callback with-each)
(define (from-table v b)
  (vector-ref v (unbox b))) ; => beyond-scope stored-value
(define (from-callback v choose)
  (vector-ref v (choose))) ; => beyond-scope unknown-function
(define (with-each vs is)
  (map vector-ref vs is)) ; => beyond-scope passed-as-value
