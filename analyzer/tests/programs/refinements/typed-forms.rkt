#lang typed/racket/base #:with-refinements
;; flags: --checks bounds,refinements
;; Copies, assignments, predicates and callbacks have rows too.
(provide (all-defined-out))
(define-type Digit (Refine [d : Integer] (<= 0 d 9)))

(struct dial ([position : Digit]))
(define (reset [d : dial]) (struct-copy dial d [position 0])) ; => proved
(define (turned [d : dial] [n : Integer]) (struct-copy dial d [position n])) ; => fails

(define latest : Digit 0) ; => proved
(define (note! [n : Integer]) (set! latest (modulo n 10))) ; => proved
(define (note-any! [n : Integer]) (set! latest n)) ; => fails

(: digit? (-> Any Boolean : #:+ Digit))
(define (digit? x) (and (exact-integer? x) (<= 0 x 9))) ; => proved
(: nearly-digit? (-> Any Boolean : #:+ Digit))
(define (nearly-digit? x) (and (exact-integer? x) (<= 0 x 10))) ; => fails

(: spell (-> Digit String))
(define (spell d) (number->string d))
(define (spell-all [digits : (Listof Digit)]) (map spell digits)) ; => proved
(define (spell-any [numbers : (Listof Integer)]) (map spell numbers)) ; => fails

(: indexer (-> ([n : Natural]) (-> (Refine [i : Natural] (< i n)) Integer)))
(define (indexer n) (λ (i) i))
(define (within) ((indexer 3) 2)) ; => proved
(define (anywhere [i : Natural]) ((indexer 3) i)) ; => fails
(define (named [i : Natural])
  (define at (indexer 3))
  (at i)) ; => fails

(: last-digits (-> (Listof Integer) (Listof Digit)))
(define (last-digits numbers) ; => proved
  (for/list ([n (in-list numbers)]) (modulo n 10)))

(: size (-> (HashTable Symbol Digit) Integer))
(define (size table) (hash-count table))
(define (one-entry) (size (hash 'a 1))) ; => proved
(define (any-entry [n : Integer]) (size (hash 'a n))) ; => fails
