#lang racket/base
;; The complaint is only printed.
(provide peek)
(define (peek b i)
  (unless (< -1 i (bytes-length b))
    (printf "no byte ~a" i))
  (bytes-ref b i)) ; => fails
(module+ main (peek #"ab" 2))
