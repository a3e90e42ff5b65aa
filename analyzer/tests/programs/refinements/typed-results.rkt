#lang typed/racket/base #:with-refinements
;; flags: --checks bounds,refinements
;; flags: --checks bounds,refinements
;; A refined result is a row at its definition. Typed Racket rejects those that are not proved.
(provide (all-defined-out))

(: smaller (-> ([a : Integer] [b : Integer]) (Refine [r : Integer] (and (<= r a) (<= r b)))))
(define (smaller a b) ; => proved
  (if (< a b) a b))

(: larger (-> ([a : Integer] [b : Integer]) (Refine [r : Integer] (and (<= r a) (<= r b)))))
(define (larger a b) ; => beyond-scope
  (if (< a b) b a))

(: descend (-> ([n : Integer]) (Refine [r : Integer] (<= r n))))
(define (descend n) ; => proved
  (if (< n 10) n (descend (- n 1))))

;; Each exit is right for its own turn, but not for the call that began the loop.
(: ascend (-> ([n : Integer]) (Refine [r : Integer] (<= r n))))
(define (ascend n) ; => beyond-scope
  (if (> n 10) n (ascend (+ n 1))))

(define (inline [n : Byte]) : (Refine [r : Integer] (< r 300)) ; => proved
  (+ n 44))
