#lang racket/base
;; The range includes the length.
(require racket/contract)
(provide (contract-out [axis (-> (integer-in 0 2) symbol?)]))
(define (axis i)
  (vector-ref '#(x y) i)) ; => fails
;; client: (axis 2)
