#lang typed/racket/base #:with-refinements
;; flags: --checks bounds,refinements
;; The branches are swapped.
(provide (all-defined-out))
(: greater (-> ([a : Integer] [b : Integer]) (Refine [r : Integer] (and (>= r a) (>= r b)))))
(define (greater a b) ; => fails
  (if (> a b) b a))
