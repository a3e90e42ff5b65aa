#lang racket/base
(require racket/contract)
(provide (contract-out [heights (-> (listof (vector/c real? real?)) list?)]))
(define (heights points)
  (for/list ([point (in-list points)])
    (vector-ref point 1))) ; => proved
