#lang racket/base
;; An argument of the macro may be a keyword.
(provide labelled)
(define-syntax-rule (labelled label)
  (let ([get (λ ([name #f] [i 0] #:at [j 0])
               (vector-ref (vector 'only) j))]) ; => fails
    (get label 9)))
;; client: (labelled #:at)
