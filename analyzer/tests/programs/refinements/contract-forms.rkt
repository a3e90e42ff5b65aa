#lang racket/base
;; flags: --checks bounds,refinements
;; Calls and results under each kind of contract. Each refuted line raises in Racket.
(require racket/contract)
(provide (all-defined-out))

(define/contract (digit d) (-> (integer-in 0 9) any) d)
(define (handed-to-map) (map digit '(1 2 3))) ; => proved
(define (handed-any-list numbers) (map digit numbers)) ; => fails
(define (applied) (apply digit '(10))) ; => refuted

(define/contract (octets bytes) (-> (non-empty-listof byte?) any) bytes)
(define (written) (octets (list 1 255))) ; => proved
(define (one-too-large) (octets (list 1 256))) ; => refuted
(define (none) (octets '())) ; => refuted

(define/contract (point p) (-> (list/c byte? (not/c zero?)) any) p)
(define (off-the-axis) (point '(1 2))) ; => proved
(define (on-the-axis) (point '(1 0))) ; => refuted

(define/contract (row v) (-> (vectorof byte?) any) v)
(define (blank n) (row (make-vector n 0))) ; => proved
(define (overfull n) (row (make-vector n 256))) ; => fails

(define/contract (ratio x) (-> (between/c 0 1) any) x)
(define (half) (ratio 0.5)) ; => proved
(define (one-and-a-half) (ratio 1.5)) ; => refuted

(struct/contract square ([file (integer-in 0 7)]))
(define (corner) (square 7)) ; => proved
(define (off-the-board) (square 8)) ; => refuted

(define/contract limit (integer-in 0 9) 5) ; => proved

(define/contract (factorial n) ; => proved
  (-> natural-number/c exact-positive-integer?)
  (if (zero? n) 1 (* n (factorial (sub1 n)))))
(define/contract (descending n) ; => fails
  (-> natural-number/c exact-positive-integer?)
  (if (zero? n) 1 (sub1 (descending (sub1 n)))))
(define/contract (low-bytes numbers) ; => proved
  (-> list? (listof byte?))
  (for/list ([n (in-list numbers)]) (bitwise-and n 255)))

(module board racket/base
  (require racket/contract)
  (provide (contract-out [struct cell ([rank (integer-in 0 7)])]))
  (struct cell (rank)))
(require 'board)
(define (first-rank) (cell 0)) ; => proved
(define (ninth-rank) (cell 8)) ; => refuted
