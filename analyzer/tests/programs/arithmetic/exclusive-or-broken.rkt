#lang racket/base
;; Their sum is not.
(provide mix)
(define table (make-bytes 256))
(define (mix a b)
  (and (byte? a) (byte? b)
       (bytes-ref table (+ a b)))) ; => fails
(module+ main (mix 200 100))
