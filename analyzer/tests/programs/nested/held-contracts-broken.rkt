#lang racket/base
;; A contract describes what comes out of a function, a table, a box, a list or a field.
(require racket/contract)
(provide (all-defined-out))
(define table (make-vector 256 0))

(define/contract (optional curve)
  (-> (or/c #f (-> any/c byte?)) any)
  (vector-ref table (if curve (curve 1) 0))) ; => proved contract
(define/contract (chosen v choose)
  (->i ([v vector?] [choose (v) (-> (integer-in 0 (sub1 (vector-length v))))]) any)
  (vector-ref v (choose))) ; => proved contract
(define/contract (looked-up h)
  (-> (hash/c symbol? byte?) any)
  (vector-ref table (hash-ref h 'a 0))) ; => proved
(define/contract (boxed b)
  (-> (box/c byte?) any)
  (vector-ref table (unbox b))) ; => proved
(define/contract (spread . slots)
  (->* () #:rest (listof (flat-named-contract 'slot byte?)) any)
  (for ([i slots]) (vector-ref table i))) ; => proved
(struct/contract pixel ([shade byte?] [place natural-number/c]))
(define (by-shade p) (vector-ref table (pixel-shade p))) ; => proved contract

;; client: (by-place (pixel 0 256))
(define (by-place p) (vector-ref table (pixel-place p))) ; => fails
;; client: (by-position '(0 256))
(define/contract (by-position pair)
  (-> (list/c byte? any/c) any)
  (vector-ref table (car pair)) ; => proved
  (vector-ref table (cadr pair))) ; => fails
;; client: (only-the-domain (λ (i) 256))
(define/contract (only-the-domain curve)
  (-> (-> byte? any/c) any)
  (vector-ref table (curve 1))) ; => fails
;; client: (only-the-keys (hash 0 256))
(define/contract (only-the-keys h)
  (-> (hash/c byte? any/c) any)
  (vector-ref table (hash-ref h 0))) ; => fails
;; client: (negated 256)
(define/contract (negated i)
  (-> (not/c byte?) any)
  (vector-ref table i)) ; => fails
;; The function has one argument more in its list than the contract has.
;; client: (rest-of-more 256)
(define/contract (rest-of-more . slots)
  (->* (any/c) #:rest (listof byte?) any)
  (for ([i slots]) (vector-ref table i))) ; => fails
