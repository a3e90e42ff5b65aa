#lang racket/base
(provide marks)
(define (marks numbers)
  (define table (make-vector (+ (apply max numbers) 1) #f))
  (for ([n (in-list numbers)] #:unless (negative? n))
    (vector-set! table n #t)) ; => proved
  table)
