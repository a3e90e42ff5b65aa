#lang racket/base
;; The sequence form counts up to the length.
(require (for-syntax racket/base))
(provide show)
(define-sequence-syntax in-positions
  (λ () #'in-range)
  (λ (stx)
    (syntax-case stx ()
      [[(i) (_ v)] #'[(i) (in-inclusive-range 0 (vector-length v))]])))
(define (show v)
  (for ([i (in-positions v)])
    (display (vector-ref v i)))) ; => fails
(module+ main (show (vector 1)))
