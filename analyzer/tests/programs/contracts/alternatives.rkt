#lang racket/base
(require racket/contract)
(provide height)
(define/contract (height p)
  (-> (or/c (vector/c real? real? real?) (vector/c real? real?)) real?)
  (vector-ref p 1)) ; => proved contract
