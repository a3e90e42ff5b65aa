#lang racket/base
(define-syntax-rule (pair a b) (cons a b))
(define (no-clause v) (list (pair (vector-ref v 0))))
(define (one-armed v) (if v (vector-ref v 1)))
(define (no-value) (let ([x]) x))
(define (no-result) (define x 1))
