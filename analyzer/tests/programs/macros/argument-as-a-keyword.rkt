#lang racket/base
;; A function without keywords takes its arguments by position.
(provide labelled)
(define-syntax-rule (labelled label)
  (let ([get (λ ([name #f] [i 0] [j 0])
               (vector-ref (vector 'only) j))]) ; => proved
    (get label 9)))
