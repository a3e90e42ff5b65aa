#lang racket/base
;; Keeps the samples seen so far, in a buffer that doubles when it is full.
(provide record! recorded)

(define buffer (make-vector 16 0.0))
(define used 0)

(define (grow!)
  (define larger (make-vector (* 2 (vector-length buffer)) 0.0))
  (vector-copy! larger 0 buffer)
  (set! buffer larger))

;; Safe, but only because of how two mutable variables change together.
(define (record! sample)
  (when (= used (vector-length buffer))
    (grow!))
  (vector-set! buffer used sample)
  (set! used (add1 used)))

(define (recorded)
  (for/vector #:length used ([sample (in-vector buffer)])
    sample))
