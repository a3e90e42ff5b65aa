#lang racket/base
;; A contract that is surely broken is reported without `--checks refinements`.
(require racket/contract)
(provide (all-defined-out))

(define/contract (digit d) (-> (integer-in 0 9) any) d)
(define (ten) (digit 10)) ; => refuted violated

(define/contract (below-zero n) ; => refuted violated
  (-> natural-number/c negative?)
  (add1 n))
