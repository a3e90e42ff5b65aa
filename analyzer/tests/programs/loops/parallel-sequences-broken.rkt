#lang racket/base
;; The counter runs beside another list.
(provide pack)
(define (pack keys items)
  (define v (make-vector (length keys)))
  (for ([x (in-list items)] [i (in-naturals)])
    (vector-set! v i x)) ; => fails
  v)
(module+ main (pack '(a) '(1 2)))
