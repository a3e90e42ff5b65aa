#lang racket/base
(provide run)
(define (cell #:row row #:width width)
  (vector-ref (make-vector width) row)) ; => proved callers
(define (run) (cell #:width 3 #:row 1))
