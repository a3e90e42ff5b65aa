#lang racket/base
;; Unknown code gets a closure that calls the continuation.
(provide run)
(define (run visit)
  (define i
    (let/ec return
      (visit (λ (x) (return x)))
      0))
  (vector-ref '#(a) i)) ; => fails
(module+ main (run (λ (f) (f 1))))
