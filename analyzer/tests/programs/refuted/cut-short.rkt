#lang racket/base
;; Each loop is one turn too long, but something else always ends it first.
(provide (all-defined-out))

(define (divides)
  (define week (make-vector 7))
  (for ([day (in-range 8)])
    (vector-set! week day (quotient 10 (- day 2))))) ; => beyond-scope

(define (divides-exactly)
  (define week (make-vector 7))
  (for ([day (in-range 8)])
    (vector-set! week day (/ 1 (- 3 day))))) ; => beyond-scope

(define (runs-out-of-items)
  (define week (make-vector 7))
  (for ([day (in-range 8)])
    (vector-set! week day (list-ref '(a b) day)))) ; => beyond-scope

(define (never-goes-round x)
  (define week (make-vector 7))
  (for ([day (in-range 8)])
    (vector-set! week day 0) ; => beyond-scope
    (cons (car x) (add1 x))))

(define (callback-escapes v)
  (let/ec return
    (build-vector (add1 (vector-length v))
                  (λ (k) (or (vector-ref v k) (return k)))))) ; => beyond-scope

(define (inner-loop-may-be-empty v)
  (define n (vector-length v))
  (for* ([k (in-range (add1 n))] [_ (in-range k n)])
    (vector-set! v k 0))) ; => proved
