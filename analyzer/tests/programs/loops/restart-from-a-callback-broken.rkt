#lang racket/base
;; It continues from wherever its caller says.
(provide browse)
(define (browse pages show)
  (let loop ([i 0])
    (when (< i (vector-length pages))
      (show (vector-ref pages i) ; => fails
            (λ (step) (loop (+ i step)))))))
(module+ main (browse (vector 'a) (λ (page go) (go -1))))
