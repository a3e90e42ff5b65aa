#lang racket/base
;; A local variable keeps the value that was tested.
(require racket/class)
(provide getter)
(define (getter choose register)
  (let ()
    (define i (choose))
    (when (< -1 i 1)
      (register (λ () (vector-ref '#(a) i)))))) ; => proved
