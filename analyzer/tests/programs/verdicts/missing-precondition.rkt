#lang racket/base
(provide peek)
(define (peek v i)
  (vector-ref v i)) ; => needs-annotation precondition
