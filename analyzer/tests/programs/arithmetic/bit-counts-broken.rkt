#lang racket/base
;; The width of a number, the bits that it has set, and the top of a 64-bit word.
(require racket/fixnum)
(provide (all-defined-out))

(define (width x) (vector-ref (make-vector 9) (integer-length (bitwise-and x 255)))) ; => proved
(define (weight x) (vector-ref (make-vector 9) (fxpopcount (fxand x 255)))) ; => proved
(define (top-byte x)
  (vector-ref (make-vector 256) (arithmetic-shift (bitwise-and x #xffffffffffffffff) -56))) ; => proved

;; client: (short-width 255)
(define (short-width x) (vector-ref (make-vector 8) (integer-length (bitwise-and x 255)))) ; => fails
;; client: (short-weight 255)
(define (short-weight x) (vector-ref (make-vector 8) (fxpopcount (fxand x 255)))) ; => fails
;; client: (top-nine-bits -1)
(define (top-nine-bits x)
  (vector-ref (make-vector 256) (quotient (bitwise-and x #xffffffffffffffff) (expt 2 55)))) ; => fails
