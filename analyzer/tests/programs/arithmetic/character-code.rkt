#lang racket/base
(provide tally!)
(define counts (make-vector 26 0))
(define (tally! c)
  (when (char<=? #\a c #\z)
    (vector-set! counts (- (char->integer c) 97) 1))) ; => proved guard
