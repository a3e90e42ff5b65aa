#lang racket/base
;; This one wraps to a negative number.
(require racket/fixnum)
(provide ahead)
(define (ahead v i)
  (when (and (fixnum? i) (>= i 0))
    (define j (fx+/wraparound i 1))
    (and (< j (vector-length v))
         (vector-ref v j)))) ; => fails
(module+ main (ahead (vector 1) (most-positive-fixnum)))
