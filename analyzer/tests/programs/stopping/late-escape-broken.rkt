#lang racket/base
;; The vector of indices is filled by code that holds no access.
(provide watch)
(define (watch register)
  (define slots (make-vector 1 0))
  (register (λ () (vector-ref #(a b) ; => fails
                              (vector-ref slots 0)))) ; => proved
  (display "moving")
  (when (display "now") (vector-fill! slots 2)))
(module+ main (define read #f) (watch (λ (it) (set! read it))) (read))
