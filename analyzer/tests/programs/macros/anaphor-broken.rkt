#lang racket/base
;; A syntax parameter gives it a name.
(require racket/stxparam (for-syntax racket/base))
(provide with-slot slot)
(define-syntax-parameter slot #f)
(define-syntax-rule (with-slot body)
  (let ([i 0])
    (syntax-parameterize ([slot (make-rename-transformer #'i)]) body)
    (vector-ref '#(a) i))) ; => fails
;; client: (with-slot (set! slot 1))
