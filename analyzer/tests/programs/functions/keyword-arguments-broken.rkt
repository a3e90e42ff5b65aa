#lang racket/base
;; Keywords go by name, not by order.
(provide run)
(define (cell #:row row #:width width)
  (vector-ref (make-vector width) row)) ; => fails
(define (run) (cell #:width 1 #:row 3))
(module+ main (run))
