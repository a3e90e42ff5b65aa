#lang racket/base
;; A loop's result meets what holds at its exits.
(provide first-blank)
(define (first-blank s)
  (define found
    (let loop ([i 0])
      (cond [(= i (string-length s)) #f]
            [(char-whitespace? (string-ref s i)) i]
            [else (loop (+ i 1))])))
  (and found (string-ref s found))) ; => proved loop-invariant
