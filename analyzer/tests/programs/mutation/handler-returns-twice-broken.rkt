#lang racket/base
;; A chaperone's handler returns twice, the second time after the assignment.
(provide first-slot)
(define (first-slot source)
  (define i 0)
  (vector-ref source 0)
  (vector-ref (vector 'only) i) ; => fails
  (set! i 1))
(module+ main
  (define again #f)
  (define (handler . arguments) (let/cc k (set! again k)) (car (reverse arguments)))
  (first-slot (chaperone-vector (vector 0) handler handler))
  (again 0))
