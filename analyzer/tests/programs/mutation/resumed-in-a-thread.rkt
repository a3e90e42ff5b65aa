#lang racket/base
;; One thread runs each call.
(define (run v hook)
  (define i 0)
  (define step (hook))
  (set! i step)
  (when (and (exact-integer? i) (< -1 i (vector-length v)))
    (let spin ([n 0]) (when (and (< n 100000000) (eqv? i step)) (spin (+ n 1))))
    (when (exact-integer? i)
      (vector-ref v i)))) ; => proved
(provide run)
