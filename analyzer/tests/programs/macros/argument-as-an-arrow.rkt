#lang racket/base
;; A clause with two forms before its result is a plain one.
(provide after)
(define-syntax-rule (after step)
  (let ([get (λ (i) (vector-ref (vector 'only) i))]) ; => proved
    ((cond [9 step step get]) 0)))
