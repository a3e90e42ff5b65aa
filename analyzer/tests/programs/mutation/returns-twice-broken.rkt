#lang racket/base
;; An unknown call may return again after the assignment.
(provide push)
(define (push produce)
  (define slots (make-vector 1))
  (define top -1)
  (define item (produce))
  (set! top (+ top 1))
  (vector-set! slots top item)) ; => fails
(module+ main (let ([again #f]) (push (λ () (let/cc k (set! again k)))) (again 'twice)))
