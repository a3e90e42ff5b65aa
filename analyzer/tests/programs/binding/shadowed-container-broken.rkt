#lang racket/base
;; The name means a new vector after the test.
(provide initial)
(define (initial v)
  (when (> (vector-length v) 0)
    (let ([v (vector)])
      (vector-ref v 0)))) ; => fails
(module+ main (initial (vector 1)))
