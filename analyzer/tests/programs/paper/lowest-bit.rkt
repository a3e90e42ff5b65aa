#lang typed/racket/base #:with-refinements
;; flags: --checks bounds,refinements
;; §2: a test splits a union, and each branch gives a bit.
(provide (all-defined-out))
(define-type Bit (Refine [b : Integer] (<= 0 b 1)))
(: lowest-bit (-> (U Integer (Pairof Bit (Listof Bit))) Bit))
(define (lowest-bit digits) ; => proved
  (if (pair? digits)
      (car digits)
      (if (even? digits) 0 1)))
