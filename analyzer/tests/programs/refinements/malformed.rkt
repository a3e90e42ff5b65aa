#lang typed/racket/base #:with-refinements
;; flags: --checks bounds,refinements
;; A refinement that is malformed, or outside every theory, gets a warning and says nothing.
(provide (all-defined-out))
(define one-slot : (Vectorof Integer) (vector 0))

(define (no-colon [i : (Refine [i Integer] (= i 0))]) ; => warning
  (vector-ref one-slot i)) ; => needs-annotation
(define (no-proposition [i : (Refine [i : Integer])]) ; => warning
  (vector-ref one-slot i)) ; => needs-annotation
(define (unbound-name [i : (Refine [i : Natural] (< i nowhere))]) ; => warning
  (vector-ref one-slot i)) ; => needs-annotation
(define (inexact-bound [i : (Refine [i : Natural] (< i 0.5))]) ; => warning
  (vector-ref one-slot i)) ; => needs-annotation
(define (half-understood [i : (Refine [i : Natural] (and (< i 1) (prime? i)))]) ; => warning
  (vector-ref one-slot i)) ; => needs-annotation

(: no-names (-> ([i : Natural]) #:pre (< i 1) Integer)) ; => warning
(define (no-names i)
  (vector-ref one-slot i)) ; => needs-annotation

(: root (-> Natural (Refine [r : Integer] (< r (sqrt 2))))) ; => warning
(define (root n) 0) ; => beyond-scope

(define (understood [i : (Refine [i : Natural] (< i 1))])
  (vector-ref one-slot i)) ; => proved
