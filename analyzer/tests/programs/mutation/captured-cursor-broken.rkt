#lang racket/base
;; One closure assigns without wrapping.
(provide make-dial)
(define (make-dial)
  (define position 0)
  (values (λ () (set! position (+ position 2)))
          (λ () (vector-ref '#(off on) position)))) ; => fails
(module+ main (let-values ([(turn! read) (make-dial)]) (turn!) (read)))
