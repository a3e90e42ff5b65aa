#lang racket/base
;; The last store is one too large.
(provide watch)
(define (watch register)
  (define slots (make-vector 1 0))
  (register (λ () (vector-ref #(a b) ; => fails
                              (vector-ref slots 0)))) ; => proved
  (display "moving")
  (vector-set! slots 0 2)) ; => proved
(module+ main (define read #f) (watch (λ (it) (set! read it))) (read))
