#lang racket/base
;; An argument of the macro may be `=>`.
(provide after)
(define-syntax-rule (after step)
  (let ([get (λ (i) (vector-ref (vector 'only) i))]) ; => fails
    ((cond [9 step get]) 0)))
;; client: (after =>)
