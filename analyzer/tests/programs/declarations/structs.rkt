#lang racket/base
;; What is declared of a struct is assumed of each instance, and required of each construction.
(provide (all-defined-out))

;; fencepost: requires (<= size (vector-length data))
(struct buffer (data size))
(struct named buffer (name))

(define (at b k)
  (and (< -1 k (buffer-size b))
       (vector-ref (buffer-data b) k))) ; => proved declared

(define (past b)
  (vector-ref (buffer-data b) (buffer-size b))) ; => needs-annotation

(define (full v)
  (buffer v (vector-length v))) ; => proved

(define (any v size)
  (buffer v size)) ; => needs-annotation

(define (overfull)
  (named (vector) 1 'child)) ; => refuted

(define (grown b)
  (struct-copy buffer b [size (add1 (buffer-size b))])) ; => needs-annotation

(define (all vs sizes)
  (map buffer vs sizes)) ; => beyond-scope
