#lang racket/base
;; The read happens on one branch only.
(provide bump!)
(define (bump! counts i fresh?)
  (define old (if fresh? 0 (vector-ref counts i)))
  (vector-set! counts i (+ old 1))) ; => fails
(module+ main (bump! (vector) 0 #t))
