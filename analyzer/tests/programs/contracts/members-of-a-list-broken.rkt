#lang racket/base
;; The contract allows short points.
(require racket/contract)
(provide (contract-out [heights (-> (listof (vectorof real?)) list?)]))
(define (heights points)
  (for/list ([point (in-list points)])
    (vector-ref point 1))) ; => fails
;; client: (heights (list (vector 0)))
