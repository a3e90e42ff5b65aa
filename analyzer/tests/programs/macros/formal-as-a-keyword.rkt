#lang racket/base
;; The last formal cannot be a keyword.
(provide with-name)
(define-syntax-rule (with-name name)
  (let ([get (λ (name)
               (vector-ref (vector 'only) 0))]) ; => proved
    (get 9)))
