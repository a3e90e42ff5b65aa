#lang racket/base
;; `let/ec` returns its body's value, or one that is passed to its continuation.
(provide first-gap)
(define (first-gap v)
  (define found
    (let/ec return
      (for ([i (in-range (vector-length v))])
        (unless (vector-ref v i) (return i)))
      #f))
  (and found (vector-set! v found 'filled))) ; => proved
