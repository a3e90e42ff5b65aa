#lang racket/base
;; A table holds what it was written with, and what is stored in it while it does not escape.
(provide (all-defined-out))

(define (last-place v x)
  (define places (make-hash))
  (for ([i (vector-length v)]) (hash-set! places (vector-ref v i) i))
  (define i (hash-ref places x #f))
  (and i (vector-ref v i))) ; => proved elements

(define (by-name name)
  (vector-ref (vector 'a 'b) (hash-ref #hasheq((x . 0) (y . 1)) name 0))) ; => proved

(define (each-value)
  (for ([i (in-hash-values (hash 'x 0 'y 1))]) (vector-ref (vector 'a 'b) i))) ; => proved

;; client: (bad-default 'z)
(define (bad-default name)
  (vector-ref (vector 'a 'b) (hash-ref (hash 'x 0) name (λ () 2)))) ; => fails

;; client: (each-key)
(define (each-key)
  (for ([i (in-hash-keys (hash 2 0))]) (vector-ref (vector 'a 'b) i))) ; => fails

;; client: (updated)
(define (updated)
  (define places (make-hash))
  (hash-set! places 'x 0)
  (hash-update! places 'x add1)
  (vector-ref (vector 'a) (hash-ref places 'x))) ; => fails
