#lang racket/base
;; The receiver of `=>` gets the value that was tested.
(require racket/vector)
(provide clear!)
(define (clear! v w x)
  (cond [(vector-member x v) => (λ (i) (vector-set! v i #f))])) ; => proved
