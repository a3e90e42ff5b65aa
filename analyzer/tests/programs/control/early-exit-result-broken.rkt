#lang racket/base
;; The continuation is handed to the caller's function, which leaves with any position.
(provide take-first!)
(define (take-first! v visit)
  (define at
    (let/ec return
      (for ([i (in-range (vector-length v))] #:when (visit i return))
        (return i))
      #f))
  (when at
    (vector-set! v at #f))) ; => fails
(module+ main (take-first! (vector 1) (λ (i leave) (leave 1))))
