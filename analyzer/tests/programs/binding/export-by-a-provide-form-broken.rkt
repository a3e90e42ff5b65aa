#lang racket/base
;; An unknown sub-form exports another `<`.
(module library racket/base
  (require racket/provide-syntax (for-syntax racket/base))
  (define-provide-syntax (as stx)
    (syntax-case stx () [(_ inner outer) #'(rename-out [inner outer])]))
  (provide (as <= <)))
(require 'library)
(define (slot v i)
  (when (and (exact-nonnegative-integer? i) (< i (vector-length v)))
    (vector-ref v i))) ; => fails
(provide slot)
;; client: (slot (vector) 0)
