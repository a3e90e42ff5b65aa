#lang typed/racket/base #:with-refinements
;; flags: --checks bounds,refinements
;; §4.3: a refinement passes through a type variable.
(provide (all-defined-out))
(define-type Digit (Refine [d : Integer] (<= 0 d 9)))
(: either (All (A) (-> Boolean A A A)))
(define (either first? a b) (if first? a b))
(: choose (-> Boolean Digit Digit Digit))
(define (choose first? a b) ; => proved
  (either first? a b))
