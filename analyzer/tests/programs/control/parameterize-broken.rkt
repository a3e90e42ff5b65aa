#lang racket/base
;; That of `delay` may never run.
(require racket/promise)
(provide peek)
(define (peek v i)
  (delay
    (unless (< -1 i (vector-length v)) (error 'peek "no slot ~e" i)))
  (vector-ref v i)) ; => fails
(module+ main (peek (vector) 0))
