#lang racket/base
;; The range takes in one character more.
(provide tally!)
(define counts (make-vector 26 0))
(define (tally! c)
  (when (char<=? #\a c #\{)
    (vector-set! counts (- (char->integer c) 97) 1))) ; => fails
(module+ main (tally! #\{))
