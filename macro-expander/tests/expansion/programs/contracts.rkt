#lang racket
(provide (contract-out [get (->i ([v vector?] [i (v) (</c (vector-length v))]) #:pre (i) (>= i 0) any)]
                       [rename pad padded (->* (vector?) (#:by natural?) #:rest list? vector?)])
         (contract-out #:unprotected-submodule raw [size (-> vector? natural?)]))
(define (get v i) (vector-ref v i))
(define (pad v #:by [by 0] . rest) v)
(define (size v) 0)
(define/contract (down n) (-> natural? any) (down (- n 1)))
