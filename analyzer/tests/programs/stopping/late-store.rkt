#lang racket/base
;; The code after the last access still stores its index.
(provide watch)
(define (watch register)
  (define slots (make-vector 1 0))
  (register (λ () (vector-ref #(a b) ; => proved
                              (vector-ref slots 0)))) ; => proved
  (display "moving")
  (vector-set! slots 0 1)) ; => proved
