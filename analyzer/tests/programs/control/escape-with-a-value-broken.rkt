#lang racket/base
;; One call of the continuation passes the length.
(provide first-gap)
(define (first-gap v)
  (define found
    (let/ec return
      (for ([i (in-range (vector-length v))])
        (unless (vector-ref v i) (return (+ i 1))))
      #f))
  (and found (vector-set! v found 'filled))) ; => fails
(module+ main (first-gap (vector #f)))
