#lang racket/base
(provide size)
(define (size v) (vector-length v))
