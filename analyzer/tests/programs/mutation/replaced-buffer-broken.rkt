#lang racket/base
;; Resetting assigns an empty one.
(provide reset! marker)
(define buffer (make-bytes 8))
(define (reset!) (set! buffer (make-bytes 0)))
(define (marker)
  (bytes-ref buffer 3)) ; => fails
(module+ main (reset!) (marker))
