#lang typed/racket/base #:with-refinements
;; flags: --checks bounds,refinements
;; One of the two may be too large.
(provide (all-defined-out))
(define-type Digit (Refine [d : Integer] (<= 0 d 9)))
(: either (All (A) (-> Boolean A A A)))
(define (either first? a b) (if first? a b))
(: choose (-> Boolean Digit Natural Digit))
(define (choose first? a b) ; => fails
  (either first? a b))
