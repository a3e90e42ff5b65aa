#lang typed/racket/base #:with-refinements
;; flags: --checks bounds,refinements
;; §3.4: a comparison's type says what each answer means, and a length's says what it is.
(require "safe-ref.rkt")
(provide (all-defined-out))
(: below? (-> ([a : Integer] [b : Integer]) Boolean #:+ (< a b) #:- (>= a b)))
(define (below? a b) (< a b)) ; => proved
(: size (-> ([v : (Vectorof Integer)]) Index #:object (vector-length v)))
(define (size v) (vector-length v)) ; => proved
(: tested (-> (Vectorof Integer)
              Natural
              (-> ([a : Integer] [b : Integer]) Boolean #:+ (< a b))
              Integer))
(define (tested v i less?)
  (if (less? i (size v)) (safe-ref v i) 0)) ; => proved
