#lang racket/base
;; A macro's user cannot name the template's own variable.
(require racket/stxparam (for-syntax racket/base))
(provide with-slot)
(define-syntax-rule (with-slot body)
  (let ([i 0])
    body
    (vector-ref '#(a) i))) ; => proved
