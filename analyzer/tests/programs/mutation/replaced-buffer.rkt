#lang racket/base
;; Every buffer that is assigned is long enough.
(provide reset! marker)
(define buffer (make-bytes 8))
(define (reset!) (set! buffer (make-bytes 4)))
(define (marker)
  (bytes-ref buffer 3)) ; => proved assignments
