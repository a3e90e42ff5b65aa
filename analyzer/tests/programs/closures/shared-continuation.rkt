#lang racket/base
;; A thunk that several branches end in knows what all of them do.
(provide run)
(define (run v quick?)
  (define (finish) (vector-ref v 0)) ; => proved
  (cond [(> (vector-length v) 5) (finish)]
        [(= (vector-length v) 1) (finish)]
        [else #f]))
