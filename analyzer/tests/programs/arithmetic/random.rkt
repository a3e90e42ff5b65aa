#lang racket/base
(provide deal)
(define (deal cards)
  (for/list ([_ (in-range 200)])
    (vector-ref cards (random (vector-length cards))))) ; => proved
