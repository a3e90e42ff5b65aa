#lang racket/base
;; A string that is not `equal?` to the empty string has a first character.
(provide initial)
(define (initial name)
  (and (not (equal? name ""))
       (string-ref name 0))) ; => proved
