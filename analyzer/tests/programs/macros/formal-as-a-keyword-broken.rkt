#lang racket/base
;; A formal that the macro is handed may be a keyword, which moves the rest up.
(provide with-name)
(define-syntax-rule (with-name name)
  (let ([get (λ (name [i 0] [j 0])
               (vector-ref (vector 'only) j))]) ; => fails
    (get 9)))
;; client: (with-name #:name)
