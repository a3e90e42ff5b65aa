#lang racket/base
;; A vector contract checks each read through its wrapper, and no read of the original.
(require racket/contract)
(provide (contract-out [heights (-> (listof (vector/c real? real? real?)) any)]
                       [name (-> (vectorof (integer-in 0 1)) any)])
         unwrapped)

(define (heights points)
  (for/list ([point (in-list points)])
    (vector-ref point 2))) ; => proved

(define (name bits)
  (define bit (vector-ref bits 0))
  (vector-ref #(off on) bit)) ; => proved

(define/contract (keep bits) (-> (vectorof (integer-in 0 1)) any) (void))

(define (unwrapped bits)
  (keep bits)
  (define bit (vector-ref bits 0))
  (vector-ref #(off on) bit)) ; => fails

(module+ main (unwrapped (vector 2)))
