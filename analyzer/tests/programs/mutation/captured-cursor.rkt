#lang racket/base
;; What every assignment keeps holds at every read.
(provide make-dial)
(define (make-dial)
  (define position 0)
  (values (λ () (set! position (modulo (+ position 1) 2)))
          (λ () (vector-ref '#(off on) position)))) ; => proved assignments
