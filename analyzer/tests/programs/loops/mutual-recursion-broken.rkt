#lang racket/base
;; One of the two functions steps back too far.
(provide scan)
(define (scan s)
  (define (word i)
    (when (< i (string-length s))
      (if (char-whitespace? (string-ref s i)) ; => fails
          (gap i)
          (word (+ i 1)))))
  (define (gap i)
    (word (- i 1)))
  (word 0))
(module+ main (scan " a"))
