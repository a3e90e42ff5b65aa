#lang racket/base
;; Another predicate can be put in its place.
(provide peek relax!)
(define (valid? v i) (< -1 i (vector-length v)))
(define (relax!) (set! valid? (λ (v i) #t)))
(define (peek v i)
  (and (valid? v i) (vector-ref v i))) ; => fails
(module+ main (relax!) (peek (vector) 0))
