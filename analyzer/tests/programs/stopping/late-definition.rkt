#lang racket/base
;; The access names a function that is defined after it.
(provide watch)
(define (watch register)
  (register (λ () (vector-ref #(a b) (slot)))) ; => proved
  (display "defining")
  (define (slot) 1)
  (newline))
