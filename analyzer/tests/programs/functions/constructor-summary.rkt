#lang racket/base
(provide make-row third-cell)
(define (make-row wide?) (make-vector (if wide? 8 4)))
(define (third-cell wide?)
  (vector-ref (make-row wide?) 2)) ; => proved summary
