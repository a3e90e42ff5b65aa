#lang racket/base
;; The test comes after the closure has been called.
(provide run)
(define (run v i register)
  (define (get) (vector-ref v position)) ; => fails
  (define position i)
  (register get)
  (unless (< -1 i (vector-length v)) (error 'run)))
(module+ main (run (vector) 0 (λ (get) (get))))
