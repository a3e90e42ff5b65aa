#lang racket/base
;; A string that is not `equal?` to the empty one has a character.
(provide initial)
(define (initial s)
  (and (not (equal? s ""))
       (string-ref s 0))) ; => proved
