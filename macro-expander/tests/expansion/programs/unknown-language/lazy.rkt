#lang lazy
(require "strict.rkt")
(define (get v i) (when (< i (size v)) (vector-ref v i)))
