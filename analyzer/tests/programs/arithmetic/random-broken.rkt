#lang racket/base
;; The range has one value too many.
(provide deal)
(define (deal cards)
  (for/list ([_ (in-range 200)])
    (vector-ref cards (random (+ (vector-length cards) 1))))) ; => fails
(module+ main (deal (vector 'ace)))
