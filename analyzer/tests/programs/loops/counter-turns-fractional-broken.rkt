#lang racket/base
;; The step makes it a fraction.
(provide run)
(define (run v)
  (let loop ([x 0])
    (when (< x (vector-length v))
      (vector-ref v (ceiling x)) ; => fails
      (loop (+ x 1/2)))))
(module+ main (run (vector 1)))
