#lang racket/base
;; `map` keeps the length of a list.
(provide final)
(define (final xs)
  (define v (list->vector (map positive? xs)))
  (and (pair? xs)
       (vector-ref v (- (length xs) 1)))) ; => proved
