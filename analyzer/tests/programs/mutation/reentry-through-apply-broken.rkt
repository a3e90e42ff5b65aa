#lang racket/base
;; A function called through `apply` returns twice, which assigns the variable again.
(provide getter)
(define (getter v choose)
  (define (get) i)
  (define i (apply choose '()))
  (and (< -1 i (vector-length v))
       (λ () (vector-ref v (get))))) ; => fails
(module+ main
  (define again #f)
  (define earlier #f)
  (let ([get (getter (vector 1) (λ () (let/cc k (set! again k) 0)))])
    (cond [get (set! earlier get) (again 5)]
          [else (earlier)])))
