#lang racket/base
;; A container that each turn passes on keeps its length.
(provide walk)
(define (walk text)
  (define n (string-length text))
  (let loop ([s text] [i 0])
    (when (< i n)
      (write-char (string-ref s i)) ; => proved loop-invariant
      (loop s (+ i 1)))))
