#lang racket/base
;; One alternative is too short.
(require racket/contract)
(provide height)
(define/contract (height p)
  (-> (or/c (vector/c real? real? real?) (vector/c real?)) real?)
  (vector-ref p 1)) ; => fails
(module+ main (height (vector 0)))
