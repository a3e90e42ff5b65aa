#lang racket/base
;; A declaration proves the accesses inside its function, and each use of the function has a row.
(provide (all-defined-out))

;; fencepost: requires (< -1 i (vector-length v))
(define (at v i)
  (vector-ref v i)) ; => proved

(define (guarded v i)
  (and (< -1 i (vector-length v))
       (at v i))) ; => proved

(define (unguarded v i)
  (at v i)) ; => needs-annotation

(define (past-the-end)
  (at (vector 1 2) 2)) ; => refuted

(define (as-a-value vs is)
  (map at vs is)) ; => beyond-scope

;; fencepost: requires (<= 0 i)
(define (half-declared v i)
  (vector-ref v i)) ; => needs-annotation

;; fencepost: requires (and (exact-integer? from)
;;                          (<= 0 from (string-length s)))
(define (spaces s [from 0])
  (cond [(= from (string-length s)) from]
        [(char=? (string-ref s from) #\space) ; => proved
         (spaces s (add1 from))] ; => proved
        [else from]))

(define (by-default s)
  (and (string? s) (spaces s))) ; => proved

;; fencepost: requires (< -1 i (vector-length v))
(define (runs-off v i)
  (when (vector-ref v i) ; => proved
    (runs-off v (add1 i)))) ; => beyond-scope

(struct grid (cells))

;; fencepost: requires (< 0 (vector-length (grid-cells g)))
(define (corner g)
  (vector-ref (grid-cells g) 0)) ; => proved

(define (corners)
  (corner (grid (vector 1))) ; => proved
  (corner (grid (vector)))) ; => refuted

#|
;; fencepost: requires (< 0 (vector-length v))
(define (rewritten v) (vector-ref v 0))
|#
(define (rewritten v)
  (vector-ref v 0)) ; => needs-annotation
