#lang racket/base
;; The code after the last access still assigns its index.
(provide watch)
(define (watch register far?)
  (define slot 0)
  (define (move!) (set! slot 1))
  (register (λ () (vector-ref #(a b) slot))) ; => proved
  (display "moving")
  (if far? (begin (newline) (move!)) (newline)))
