#lang racket/base
;; The function makes a shorter vector for one argument.
(provide make-row third-cell)
(define (make-row wide?) (make-vector (if wide? 8 2)))
(define (third-cell wide?)
  (vector-ref (make-row wide?) 2)) ; => fails
(module+ main (third-cell #f))
