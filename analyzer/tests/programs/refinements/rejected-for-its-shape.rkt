#lang racket/base
;; flags: --checks refinements
;; Racket rejects each of these, though every number in them is in range.
(require racket/contract)
(provide mutable ambiguous unambiguous too-many)

(define/contract (frozen row) (-> (vector-immutableof byte?) any) row)
(define (mutable) (frozen (vector 1 2))) ; => fails

(define/contract (either row) (-> (or/c (vectorof byte?) (vectorof (integer-in -5 5))) any) row)
(define (ambiguous) (either (vector 1 2))) ; => fails

(define/contract (optional row) (-> (or/c #f (vectorof byte?)) any) row)
(define (unambiguous) (optional (vector 1 2))) ; => proved

(define/contract (too-many) (-> (values byte? byte?)) (values 1 2 3)) ; => fails
