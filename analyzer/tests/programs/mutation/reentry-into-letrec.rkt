#lang racket/base
;; Returning twice into `let*` makes new variables.
(provide getter)
(define (getter v choose)
  (let* ([i (choose)] [get (λ () (vector-ref v i))]) ; => proved
    (and (< -1 i (vector-length v)) (λ () (get)))))
