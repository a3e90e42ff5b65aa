#lang racket/base
(provide run)
(define (run wide?)
  (define (narrow i) (vector-ref '#(a) i)) ; => proved
  (define (wide i) i)
  (if wide? (wide 1) (narrow 0)))
