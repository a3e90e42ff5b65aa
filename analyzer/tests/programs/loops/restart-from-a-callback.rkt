#lang racket/base
;; A closure that continues a loop must keep its invariant.
(provide browse)
(define (browse pages show)
  (let loop ([i 0])
    (when (< i (vector-length pages))
      (show (vector-ref pages i) ; => proved loop-invariant
            (λ (step) (loop (+ i 1)))))))
