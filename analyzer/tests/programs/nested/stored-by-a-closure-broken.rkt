#lang racket/base
;; A closure with no access of its own hands the vector to a function that changes it.
(provide cell)
(define (cell call)
  (define slots (make-vector 2 0))
  (call (λ () (vector-fill! slots 2)))
  (define slot (vector-ref slots 0))
  (vector-ref slots slot)) ; => fails
(module+ main (cell (λ (thunk) (thunk))))
