#lang racket/base
(provide peek)
(define (peek v i)
  (printf "was ~a" (vector-ref v i))
  (vector-set! v i 0)) ; => proved prior-check
