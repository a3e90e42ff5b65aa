#lang racket/base
;; The table has no slot for the largest member.
(provide marks)
(define (marks numbers)
  (define table (make-vector (apply max numbers) #f))
  (for ([n (in-list numbers)] #:unless (negative? n))
    (vector-set! table n #t)) ; => fails
  table)
(module+ main (marks '(0 2)))
