#lang racket/base
;; An argument that is written twice may give two values.
(provide peek)
(define-syntax-rule (peek container position)
  (let ([v container] [i position])
    (and (< -1 i (vector-length v))
         (vector-ref v position)))) ; => fails
;; client: (let ([n -1]) (peek (vector 1) (begin (set! n (+ n 1)) n)))
