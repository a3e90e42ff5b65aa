#lang racket/base
;; One call has too few arguments.
(provide run)
(define (second-of . items)
  (vector-ref (list->vector items) 1)) ; => fails
(define (run) (list (second-of 1 2 3) (second-of 1)))
(module+ main (run))
