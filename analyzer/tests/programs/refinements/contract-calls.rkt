#lang racket/base
;; flags: --checks bounds,refinements
;; flags: --checks bounds,refinements
;; A call must pass every flat part of an arithmetic contract.
(require racket/contract)
(provide last-of past-the-end unknown by-list by-float by-optional)

(define/contract (nth v i)
  (->i ([v vector?] [i (v) (integer-in 0 (sub1 (vector-length v)))]) any)
  (vector-ref v i)) ; => proved

(define (last-of v)
  (and (positive? (vector-length v))
       (nth v (sub1 (vector-length v))))) ; => proved

(define (past-the-end v)
  (nth v (vector-length v))) ; => refuted

(define (unknown v i)
  (nth v i)) ; => needs-annotation

(define (by-float v i)
  (and (< -1 i (vector-length v))
       (nth v i))) ; => fails

(define/contract (total bytes #:scale [scale 1])
  (->* ((listof byte?)) (#:scale (or/c #f (>/c 0))) any)
  (apply + bytes))

(define (by-list n)
  (total (list 1 (modulo (exact-floor n) 256)) #:scale #f) ; => proved
  (total (list 1 n))) ; => fails

(define (by-optional)
  (total '() #:scale 0)) ; => refuted

(require (only-in racket/math exact-floor))

(module+ main (by-float (vector 1 2) 0.5))
