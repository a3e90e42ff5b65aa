#lang typed/racket/base
;; A type describes what comes out of a table, a set, a promise, a parameter or a function.
(require racket/promise racket/set)
(provide (all-defined-out))
(define table : (Vectorof Integer) (make-vector 256 0))

(define (looked-up [h : (HashTable Symbol Byte)])
  (vector-ref table (hash-ref h 'a (λ () 0)))) ; => proved
(define (walked [h : (HashTable Byte Byte)])
  (for ([(key value) (in-hash h)])
    (vector-ref table key) ; => proved
    (vector-ref table value))) ; => proved
(define (visited [h : (HashTable Symbol Byte)])
  (hash-for-each h (λ (key value) (vector-ref table (assert value exact-integer?))))) ; => proved
(define (forced [p : (Promise Byte)]) (vector-ref table (force p))) ; => proved
(define (current [p : (Parameterof Byte)]) (vector-ref table (p))) ; => proved
(define (members [s : (Setof Byte)]) (for ([i (in-set s)]) (vector-ref table i))) ; => proved
(define (rest-arguments . [slots : Byte *]) (for ([i slots]) (vector-ref table i))) ; => proved
(define (or-a-default [f : (Option (-> Byte))])
  (vector-ref table ((or f (λ () 0))))) ; => proved
(define (two-results [f : (-> (Values Byte String))])
  (let-values ([(i name) (f)]) (vector-ref table i))) ; => proved

;; client: (large-default (hash))
(define (large-default [h : (Immutable-HashTable Symbol Byte)])
  (vector-ref table (hash-ref h 'a (λ () 256)))) ; => fails
;; client: (keys-not-values (hash 256 0))
(define (keys-not-values [h : (Immutable-HashTable Natural Byte)])
  (for ([i (hash-keys h)]) (vector-ref table i))) ; => fails
;; client: (large-fallback #f)
(define (large-fallback [f : (Option (-> Byte))])
  (vector-ref table ((or f (λ () 256))))) ; => fails
