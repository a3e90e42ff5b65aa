#lang racket/base
;; Returning twice into `letrec` assigns the old ones.
(provide getter)
(define (getter v choose)
  (letrec ([i (choose)] [get (λ () (vector-ref v i))]) ; => fails
    (and (< -1 i (vector-length v)) (λ () (get)))))
(module+ main
  (define again #f)
  (define earlier #f)
  (let ([get (getter (vector 1) (λ () (let/cc k (set! again k) 0)))])
    (cond [get (set! earlier get) (again 5)]
          [else (earlier)])))
