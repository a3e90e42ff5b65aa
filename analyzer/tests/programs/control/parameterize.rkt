#lang racket/base
;; The body of `parameterize` runs at once.
(require racket/promise)
(provide peek)
(define (peek v i)
  (parameterize ([error-print-width 20])
    (unless (< -1 i (vector-length v)) (error 'peek "no slot ~e" i)))
  (vector-ref v i)) ; => proved guard
