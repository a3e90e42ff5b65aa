#lang racket/base
;; The last assignment is one too large.
(provide watch)
(define (watch register far?)
  (define slot 0)
  (define (move!) (set! slot 2))
  (register (λ () (vector-ref #(a b) slot))) ; => fails
  (display "moving")
  (if far? (begin (newline) (move!)) (newline)))
(module+ main (define read #f) (watch (λ (it) (set! read it)) #t) (read))
