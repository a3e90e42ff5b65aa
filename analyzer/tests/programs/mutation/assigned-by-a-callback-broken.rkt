#lang racket/base
;; The variable itself may change during any call.
(provide run)
(define (run v notify)
  (define i 0)
  (define (move! to) (set! i to))
  (define now i)
  (when (< -1 now (vector-length v))
    (notify move!)
    (vector-ref v i))) ; => fails
(module+ main (run (vector 1) (λ (move!) (move! 1))))
