#lang racket/base
;; One exit gives the length.
(provide first-blank)
(define (first-blank s)
  (define found
    (let loop ([i 0])
      (cond [(= i (string-length s)) i]
            [(char-whitespace? (string-ref s i)) i]
            [else (loop (+ i 1))])))
  (and found (string-ref s found))) ; => fails
(module+ main (first-blank "ab"))
