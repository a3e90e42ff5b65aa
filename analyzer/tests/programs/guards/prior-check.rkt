#lang racket/base
;; A checked read that returned shows that its index is valid.
(provide bump!)
(define (bump! counts i fresh?)
  (define old (vector-ref counts i))
  (vector-set! counts i (+ old 1))) ; => proved prior-check
