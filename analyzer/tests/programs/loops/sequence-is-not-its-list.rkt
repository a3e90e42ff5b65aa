#lang racket/base
;; A list with an element is a pair.
(provide run)
(define (run)
  (vector-ref '#(a) (if (pair? (list 1)) 0 1))) ; => proved
