#lang racket/base
;; A value as the checker sees it: a kind (types/kinds.rs), a number and a length.

(require ffi/vector
         racket/extflonum
         racket/fixnum
         racket/flonum)

(provide kind kind-in? exact-real? number-of length-of)

(define homogeneous-lengths
  (list (cons s8vector? s8vector-length) (cons s16vector? s16vector-length)
        (cons u16vector? u16vector-length) (cons s32vector? s32vector-length)
        (cons u32vector? u32vector-length) (cons s64vector? s64vector-length)
        (cons u64vector? u64vector-length) (cons f32vector? f32vector-length)
        (cons f64vector? f64vector-length) (cons f80vector? f80vector-length)))

(define (homogeneous-length x)
  (for/first ([pair (in-list homogeneous-lengths)] #:when ((car pair) x)) ((cdr pair) x)))

(define (kind x)
  (cond [(exact-integer? x) 'integer]
        [(flonum? x) (if (= x x) 'float 'nan)]
        [(real? x) 'fraction]
        [(number? x) 'complex]
        [(boolean? x) (if x 'true 'false)]
        [(null? x) 'null]
        [(pair? x) 'pair]
        [(vector? x) 'vector]
        [(flvector? x) 'flvector]
        [(fxvector? x) 'fxvector]
        [(extflvector? x) 'extflvector]
        [(bytes? x) 'bytes]
        [(string? x) 'string]
        [(char? x) 'char]
        [(symbol? x) 'symbol]
        [(void? x) 'void]
        [(eof-object? x) 'eof]
        [(homogeneous-length x) 'homogeneous]
        [else 'instance]))

(define (kind-in? x . kinds) (and (memq (kind x) kinds) #t))

(define (exact-real? x) (kind-in? x 'integer 'fraction))

(define beyond-all-others (expt 10 5000))

;; A number's real part or a character's code, exactly. #f if it has none, as NaN has not.
(define (number-of x)
  (cond [(char? x) (char->integer x)]
        [(not (number? x)) #f]
        [(not (real? x)) (number-of (real-part x))]
        [(rational? x) (inexact->exact x)]
        [(= x x) (if (positive? x) beyond-all-others (- beyond-all-others))]
        [else #f]))

(define (length-of x)
  (case (kind x)
    [(vector) (vector-length x)]
    [(flvector) (flvector-length x)]
    [(fxvector) (fxvector-length x)]
    [(extflvector) (extflvector-length x)]
    [(bytes) (bytes-length x)]
    [(string) (string-length x)]
    [else (homogeneous-length x)]))
