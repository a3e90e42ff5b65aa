#lang racket/base
;; The counter can start beyond the place where it stops.
(provide clear!)
(define (clear! v)
  (let loop ([i 1])
    (unless (= i (vector-length v))
      (vector-set! v i 0) ; => fails
      (loop (+ i 1)))))
(module+ main (clear! (vector)))
