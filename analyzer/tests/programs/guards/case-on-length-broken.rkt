#lang racket/base
;; The clause also takes a length that is too short.
(provide alpha)
(define (alpha pixel)
  (case (bytes-length pixel)
    [(3 4) (bytes-ref pixel 3)] ; => fails
    [else 255]))
(module+ main (alpha (bytes 1 2 3)))
