#lang racket/base
;; `filter` does not.
(provide final)
(define (final xs)
  (define v (list->vector (filter positive? xs)))
  (and (pair? xs)
       (vector-ref v (- (length xs) 1)))) ; => fails
(module+ main (final '(1 -1)))
