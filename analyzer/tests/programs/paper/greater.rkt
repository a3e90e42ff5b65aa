#lang typed/racket/base #:with-refinements
;; flags: --checks bounds,refinements
;; Figure 1: the result is at least each argument.
(provide (all-defined-out))
(: greater (-> ([a : Integer] [b : Integer]) (Refine [r : Integer] (and (>= r a) (>= r b)))))
(define (greater a b) ; => proved
  (if (> a b) a b))
