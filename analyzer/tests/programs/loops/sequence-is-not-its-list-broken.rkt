#lang racket/base
;; Its sequence is not.
(provide run)
(define (run)
  (vector-ref '#(a) (if (pair? (in-list (list 1))) 0 1))) ; => fails
(module+ main (run))
