#lang racket/base
;; An empty string is not `equal?` to the empty byte string.
(provide initial)
(define (initial name)
  (and (not (equal? name #""))
       (string-ref name 0))) ; => fails
(module+ main (initial ""))
