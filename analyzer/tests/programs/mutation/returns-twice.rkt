#lang racket/base
;; Straight-line assignments are followed.
(provide push)
(define (push produce)
  (define slots (make-vector 1))
  (define item (produce))
  (define top -1)
  (set! top (+ top 1))
  (vector-set! slots top item)) ; => proved
