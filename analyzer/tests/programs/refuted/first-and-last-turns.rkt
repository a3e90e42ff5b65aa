#lang racket/base
;; Each fails on the first or the last turn of its loops.
(require racket/unsafe/ops)
(provide (all-defined-out))

(define (looks-back v)
  (for/list ([k (in-range (vector-length v))])
    (unsafe-vector-ref v (sub1 k)))) ; => refuted

(define (starts-at-the-length v)
  (for/or ([k (in-range (vector-length v) 0 -1)])
    (unsafe-vector-ref v k))) ; => refuted

(define (mirrored v)
  (define n (vector-length v))
  (build-vector n (λ (k) (vector-ref v (- n k))))) ; => refuted

(define (shifted s)
  (build-string (string-length s) (λ (k) (string-ref s (add1 k))))) ; => refuted

(define (one-row-too-many rows columns)
  (define cells (make-vector (* rows columns)))
  (for* ([r (in-range (add1 rows))] [c (in-range columns)])
    (vector-set! cells (+ (* r columns) c) 1))) ; => refuted

(define (bubbles v)
  (define n (vector-length v))
  (for* ([done (in-range n)] [k (in-range (- n done))])
    (display (vector-ref v (add1 k))))) ; => refuted

(define (skips-the-first v)
  (for/list ([k (in-range (add1 (vector-length v)))] #:when (> k 0))
    (vector-ref v k))) ; => refuted
