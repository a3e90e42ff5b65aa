#lang racket/base
;; The search is over a longer range.
(provide pick)
(define (pick v wanted?)
  (define found
    (for/first ([i (in-range (+ (vector-length v) 1))] #:when (wanted? i)) i))
  (and found (vector-ref v found))) ; => fails
(module+ main (pick (vector 'a) odd?))
