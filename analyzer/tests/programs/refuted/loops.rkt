#lang racket/base
;; Each of these loops must walk its index out of bounds.
(require racket/unsafe/ops)
(provide (all-defined-out))

(define (inclusive-stop v)
  (do ([k 0 (+ k 1)] [sum 0 (+ sum (vector-ref v k))]) ; => refuted
      ((> k (vector-length v)) sum)))

(define (looks-back s)
  (for ([k (in-range (sub1 (string-length s)) -1 -1)])
    (displayln (string-ref s (- k 1))))) ; => refuted

(define (one-more-than-made n)
  (define marks (make-bytes n))
  (for ([k (add1 n)])
    (bytes-set! marks k 1))) ; => refuted

(define (not-a-tail-call v)
  (let collect ([k 0])
    (if (<= k (vector-length v))
        (cons (vector-ref v k) (collect (add1 k))) ; => refuted
        '())))

(define (unchecked v)
  (let clear ([k 0])
    (when (<= k (vector-length v))
      (unsafe-vector-set! v k 0) ; => refuted
      (clear (add1 k)))))

(define (fixed-size)
  (define week (make-vector 7 0))
  (for ([day (in-range 1 8)])
    (vector-set! week day day))) ; => refuted

(define (inner-loop rows)
  (for ([row (in-list rows)])
    (for ([k (in-range (add1 (vector-length row)))])
      (vector-set! row k 0)))) ; => refuted

(define (assigned-counter v)
  (define k 0)
  (let again ()
    (when (<= k (bytes-length v))
      (bytes-set! v k 0) ; => refuted
      (set! k (add1 k))
      (again))))
