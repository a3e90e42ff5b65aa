#lang racket/base
;; The counter starts at one.
(provide pack)
(define (pack items)
  (define v (make-vector (length items)))
  (let loop ([rest items] [i 1])
    (unless (null? rest)
      (vector-set! v i (car rest)) ; => fails
      (loop (cdr rest) (+ i 1))))
  v)
(module+ main (pack '(a b)))
