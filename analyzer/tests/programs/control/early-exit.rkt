#lang racket/base
;; Calling an escape continuation does not return.
(provide peek)
(define (peek v i)
  (let/ec return
    (unless (< -1 i (vector-length v)) (return #f))
    (vector-ref v i))) ; => proved guard
