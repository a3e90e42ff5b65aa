#lang racket/base
;; Each turn passes on a shorter one.
(provide walk)
(define (walk text)
  (define n (string-length text))
  (let loop ([s text] [i 0])
    (when (< i n)
      (write-char (string-ref s i)) ; => fails
      (loop (substring s 1) (+ i 1)))))
(module+ main (walk "abc"))
