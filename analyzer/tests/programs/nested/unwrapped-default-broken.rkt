#lang racket/base
;; `hash-ref!` returns its default without the wrapper that the table's contract puts on values.
(require racket/contract)
(provide by-row by-function by-number)
(define slots (vector 1 2 3))

;; client: (by-row (make-hash))
(define/contract (by-row table)
  (-> (hash/c symbol? (vectorof (integer-in 0 2))) any)
  (define at (vector-ref (hash-ref! table 'row (vector 9)) 0))
  (vector-ref slots at)) ; => fails

;; client: (by-function (make-hash))
(define/contract (by-function table)
  (-> (hash/c symbol? (-> (integer-in 0 2))) any)
  (define choose (hash-ref! table 'choose (λ () (λ () 9))))
  (vector-ref slots (choose))) ; => fails

(define/contract (by-number table)
  (-> (hash/c symbol? (integer-in 0 2)) any)
  (vector-ref slots (hash-ref! table 'at 0))) ; => proved
