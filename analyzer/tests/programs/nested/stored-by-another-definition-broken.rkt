#lang racket/base
;; Another definition writes the module's vector.
(provide cell spoil!)
(define slots (vector 0 1))
(define (spoil!) (vector-set! slots 0 2))
(define (cell)
  (define slot (vector-ref slots 0))
  (vector-ref slots slot)) ; => fails
(module+ main (spoil!) (cell))
