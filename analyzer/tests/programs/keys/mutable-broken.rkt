#lang racket/base
;; flags: --checks keys
;; A mutable table keeps its keys until code runs that could remove one.
(provide (all-defined-out))

(define (tested table key)
  (and (hash-has-key? table key)
       (hash-ref table key))) ; => proved

(define (memo table key)
  (unless (hash-has-key? table key)
    (hash-set! table key 0))
  (hash-ref table key)) ; => proved

(define (with-default table key)
  (and (hash-ref table key #f)
       (hash-ref table key))) ; => proved

;; The two may be one table, so the key is not known to be missing.
(define (aliased table other key)
  (unless (hash-has-key? table key)
    (hash-set! other key 0)
    (hash-ref table key))) ; => beyond-scope

(define (removed-on-one-branch table key remove?)
  (hash-set! table key 0)
  (when remove? (hash-remove! table key))
  (hash-ref table key)) ; => fails

(module+ main (removed-on-one-branch (make-hash) 'a #t))
