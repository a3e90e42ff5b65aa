#lang racket/base
;; A checked fixnum sum raises where it would overflow.
(require racket/fixnum)
(provide ahead)
(define (ahead v i)
  (when (and (fixnum? i) (>= i 0))
    (define j (fx+ i 1))
    (and (< j (vector-length v))
         (vector-ref v j)))) ; => proved
