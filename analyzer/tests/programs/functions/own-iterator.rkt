#lang racket/base
;; What a user's iterator passes is known in its callback.
(provide times show)
(define (times n f)
  (for ([i (in-range n)]) (f i)))
(define (show v)
  (times (vector-length v) (λ (i) (display (vector-ref v i))))) ; => proved
