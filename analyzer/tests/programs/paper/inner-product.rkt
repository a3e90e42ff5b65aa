#lang typed/racket/base #:with-refinements
;; flags: --checks bounds,refinements
;; §2.1 and §4.4: a `for` loop over two vectors of one length.
(require "safe-ref.rkt")
(provide (all-defined-out))
(: inner-product (-> ([xs : (Vectorof Integer)] [ys : (Vectorof Integer)])
                     #:pre (xs ys) (= (vector-length xs) (vector-length ys))
                     Integer))
(define (inner-product xs ys)
  (for/sum : Integer ([i (in-range (vector-length xs))])
    (* (safe-ref xs i) ; => proved
       (safe-ref ys i)))) ; => proved
