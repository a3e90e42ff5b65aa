#lang typed/racket/base #:with-refinements
;; flags: --checks bounds,refinements
;; §2.1: a caller tests what the callee asks for.
(require "safe-ref.rkt")
(provide (all-defined-out))
(: first-product (-> ([xs : (Vectorof Integer)] [ys : (Vectorof Integer)])
                     #:pre (xs ys) (= (vector-length xs) (vector-length ys))
                     Integer))
(define (first-product xs ys)
  (if (< 0 (vector-length xs)) (* (safe-ref xs 0) (safe-ref ys 0)) 0)) ; => proved
(: tested-product (-> (Vectorof Integer) (Vectorof Integer) Integer))
(define (tested-product xs ys)
  (unless (= (vector-length xs) (vector-length ys))
    (error "the lengths differ"))
  (first-product xs ys)) ; => proved
