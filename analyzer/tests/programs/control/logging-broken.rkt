#lang racket/base
;; The operands of a log form run only if someone listens.
(provide peek)
(define (peek v i)
  (log-debug "was ~a" (vector-ref v i))
  (vector-set! v i 0)) ; => fails
(module+ main (peek (vector) 0))
