#lang racket/base
;; A contract inside a vector's or a function's may replace what comes out of that.
(require racket/contract)
(provide both element argument result)
(define slots (vector 1 2 3))
(define nine/c (make-contract #:late-neg-projection (λ (blame) (λ (value party) 9))))

;; client: (both (λ () 0))
(define/contract (both choose)
  (-> (and/c (-> (integer-in 0 2)) (-> nine/c)) any)
  (vector-ref slots (choose))) ; => fails

;; client: (element)
(define/contract row (vectorof nine/c) '#(0))
(define (element)
  (define at (vector-ref row 0))
  (vector-ref slots at)) ; => fails

;; client: (argument)
(define (argument)
  (define/contract (look-up choose)
    (-> (-> nine/c) any)
    (vector-ref slots (choose))) ; => fails
  (look-up (λ () 0)))

;; client: (result)
(define/contract (first-row) (-> (vectorof nine/c)) '#(0))
(define (result)
  (define at (vector-ref (first-row) 0))
  (vector-ref slots at)) ; => fails
