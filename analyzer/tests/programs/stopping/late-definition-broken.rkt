#lang racket/base
;; That function gives one too many.
(provide watch)
(define (watch register)
  (register (λ () (vector-ref #(a b) (slot)))) ; => fails
  (display "defining")
  (define (slot) 2)
  (newline))
(module+ main (define read #f) (watch (λ (it) (set! read it))) (read))
