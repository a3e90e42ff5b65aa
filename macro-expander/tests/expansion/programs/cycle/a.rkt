#lang racket/base
(require "b.rkt")
(provide a)
(define (a v) (b (vector-ref v 0)))
