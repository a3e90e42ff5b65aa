#lang racket/base
;; Reading a box twice may give two.
(provide peek)
(define (peek v holder notify)
  (when (< -1 (unbox holder) (vector-length v))
    (notify)
    (vector-ref v (unbox holder)))) ; => fails
(module+ main (let ([b (box 0)]) (peek (vector 1) b (λ () (set-box! b 1)))))
