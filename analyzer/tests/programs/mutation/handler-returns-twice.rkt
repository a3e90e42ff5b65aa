#lang racket/base
;; A vector that is made here has no handlers.
(provide first-slot)
(define (first-slot source)
  (define i 0)
  (vector-ref (vector 0) 0)
  (vector-ref (vector 'only) i) ; => proved
  (set! i 1))
