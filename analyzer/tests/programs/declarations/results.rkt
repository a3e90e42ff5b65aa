#lang racket/base
;; A declared result is assumed at each call, and has a row at the definition.
(provide (all-defined-out))

;; fencepost: type (-> ([key : Any] [size : Any]) (Refine [slot : Natural] (< slot size)))
(define (slot-of key size) ; => beyond-scope
  (hash-ref key size))

(define (bucket table key)
  (vector-ref table (slot-of key (vector-length table)))) ; => proved declared

(define (next-bucket table key)
  (vector-ref table (add1 (slot-of key (vector-length table))))) ; => beyond-scope

;; fencepost: type (-> ([n : Natural]) (Refine [half : Natural] (<= half n)))
(define (halve n) ; => proved
  (if (< n 2) 0 (add1 (halve (- n 2))))) ; => proved

;; fencepost: type (-> ([n : Natural]) (Refine [less : Natural] (< less n)))
(define (not-less n) ; => refuted
  n)
