#lang racket/base
;; flags: --checks bounds,refinements
;; flags: --checks bounds,refinements
;; An export's contract constrains the importer's calls and the function's results.
(module dice racket/base
  (require racket/contract)
  (provide (contract-out [opposite (-> (integer-in 1 6) (integer-in 1 6))]
                         [next (-> (integer-in 1 6) (integer-in 1 6))]
                         [gap (->i ([a real?] [b real?]) #:pre (a b) (< a b) any)]))
  (define (opposite face) (- 7 face)) ; => proved
  (define (next face) (+ face 1)) ; => fails
  (define (gap a b) (- b a)))

(require 'dice)
(provide roll backwards)

(define (roll)
  (opposite (add1 (random 6)))) ; => proved

(define (backwards)
  (gap 2 1)) ; => refuted

(module+ main (next 6))
