#lang racket/base
;; An exported template is checked for any arguments.
(provide peek)
(define-syntax-rule (peek container position)
  (let ([v container] [i position])
    (and (< -1 i (vector-length v))
         (vector-ref v i)))) ; => proved guard
(module* main racket/base
  (require (submod ".."))
  (define calls -1)
  (peek (vector 1) (begin (set! calls (+ calls 1)) calls)))
