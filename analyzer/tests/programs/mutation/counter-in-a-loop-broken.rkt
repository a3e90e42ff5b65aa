#lang racket/base
;; The counter is advanced before it is used.
(provide pack)
(define (pack items)
  (define v (make-vector (length items)))
  (define i 0)
  (for ([x (in-list items)])
    (set! i (+ i 1))
    (vector-set! v i x)) ; => fails
  v)
(module+ main (pack '(a)))
