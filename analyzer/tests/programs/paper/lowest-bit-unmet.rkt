#lang typed/racket/base #:with-refinements
;; flags: --checks bounds,refinements
;; The integer is returned whole.
(provide (all-defined-out))
(define-type Bit (Refine [b : Integer] (<= 0 b 1)))
(: lowest-bit (-> (U Integer (Pairof Bit (Listof Bit))) Bit))
(define (lowest-bit digits) ; => fails
  (if (pair? digits)
      (car digits)
      digits))
