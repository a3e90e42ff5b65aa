#lang racket/base
(provide run)
(define (run more)
  (vector-ref `#(head ,more) 1)) ; => proved
