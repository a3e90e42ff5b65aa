#lang racket/base
(require "a.rkt")
(provide b)
(define (b v) (a (vector-ref v 1)))
