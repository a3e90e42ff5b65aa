#lang racket/base
;; A struct's chaperone returns twice, the second time after the assignment.
(provide first-slot (struct-out tag))
(struct tag (name))
(define (first-slot source)
  (define i 0)
  (tag-name source)
  (vector-ref (vector 'only) i) ; => fails
  (set! i 1))
(module+ main
  (define again #f)
  (define (handler . arguments) (let/cc k (set! again k)) (car (reverse arguments)))
  (first-slot (chaperone-struct (tag 0) tag-name handler))
  (again 0))
