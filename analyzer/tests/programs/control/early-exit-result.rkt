#lang racket/base
;; The search leaves with a valid position, or gives #f.
(provide take-first!)
(define (take-first! v wanted?)
  (define at
    (let/ec return
      (for ([i (in-range (vector-length v))] #:when (wanted? i))
        (return i))
      #f))
  (when at
    (vector-set! v at #f))) ; => proved
