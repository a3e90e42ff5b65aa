#lang racket/base
(provide run)
(define (run visit)
  (define i
    (let/ec return
      (visit (λ (x) x))
      0))
  (vector-ref '#(a) i)) ; => proved
