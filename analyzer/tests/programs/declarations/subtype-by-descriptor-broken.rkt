#lang racket/base
;; With `struct:buffer`, instances can be made that no `precondition` row covers.
(provide at overfull)

;; fencepost: requires (<= size (vector-length data))
(struct buffer (data size))
(struct loose () #:super struct:buffer)
(define overfull (loose (vector 1) 9))

;; client: (at overfull 3)
(define (at b i)
  (and (< -1 i (buffer-size b))
       (vector-ref (buffer-data b) i))) ; => fails
