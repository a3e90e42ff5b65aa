#lang racket/base
;; One turn of each loop would fail, but something else keeps it from the access.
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

(define (may-skip-the-first-turn v)
  (for ([k (in-range (vector-length v))])
    (let/ec next
      (unless (vector-ref v k) (next #f))
      (vector-ref v (sub1 k))))) ; => beyond-scope

(define (raises-on-the-way-back v)
  (let visit ([k 0])
    (when (< k (vector-length v))
      (visit (add1 k))
      (when (vector-ref v k) (error 'found))
      (vector-ref v (sub1 k))))) ; => beyond-scope

(define (stops-when-full v)
  (for/vector #:length 2 ([(_ k) (in-indexed v)])
    (vector-ref v (add1 k)))) ; => needs-annotation

(define (hands-on-a-way-to-skip v visit)
  (for ([k (in-range (vector-length v))])
    (let/ec next
      (visit k next)
      (vector-ref v (sub1 k))))) ; => beyond-scope

(define (inexact-bound v limit)
  (when (flonum? limit)
    (for ([k (in-range limit)])
      (vector-ref v k)))) ; => needs-annotation
