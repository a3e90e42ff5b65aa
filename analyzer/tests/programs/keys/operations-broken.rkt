#lang racket/base
;; flags: --checks keys
;; What each operation on a table does to its keys.
(require racket/contract)
(provide (all-defined-out))
(define colours (hash 'red 1 "green" 2 #t 3 #f 4))

(define (copied) (hash-ref (hash-copy colours) 'red)) ; => proved
(define (tested-name name) (and (member name '(red "green")) (hash-ref colours name))) ; => proved
(define (either-truth x) (hash-ref colours (not x))) ; => proved
(define (two-stores table a b)
  (hash-update! table a add1 0)
  (hash-set*! table b 1)
  (hash-ref table a)) ; => proved
(define (filled-in table key)
  (hash-ref table key (λ () (hash-set! table key 0)))
  (hash-ref table key)) ; => proved
(struct scope (names))
(define (in-a-field s key)
  (and (hash-has-key? (scope-names s) key) (hash-ref (scope-names s) key))) ; => proved
(define (walked table)
  (for ([(key value) table]) (hash-ref table key))) ; => proved
(define/contract (mapped table)
  (-> (hash/c symbol? any/c #:immutable #t) any)
  (map (λ (key) (hash-ref table key)) (hash-keys table))) ; => proved

;; client: (removed)
(define (removed)
  (define table (make-hash '((a . 1) (b . 2))))
  (hash-remove! table 'a)
  (hash-ref table 'b) ; => proved
  (hash-ref table 'a)) ; => refuted
;; client: (cleared)
(define (cleared) (hash-ref (hash-clear colours) 'red)) ; => refuted
;; client: (let ([table (make-hash '((a . 1)))]) (removed-by-another-name table table))
(define (removed-by-another-name table other)
  (when (hash-has-key? table 'a)
    (hash-remove! other 'a)
    (hash-ref table 'a))) ; => fails
;; client: (removed-by-the-updater (make-hash '((a . 1))))
(define (removed-by-the-updater table)
  (when (hash-has-key? table 'a)
    (hash-update! table 'b (λ (n) (hash-remove! table 'a)) 0)
    (hash-ref table 'a))) ; => fails
;; client: (values-for-keys (hash 'a 'b))
(define (values-for-keys table)
  (for ([(key value) (in-hash table)]) (hash-ref table value))) ; => fails
;; client: (equal-but-not-the-same (string #\a))
(define (equal-but-not-the-same name)
  (and (equal? name "a") (hash-ref (hasheq "a" 1) name))) ; => fails
