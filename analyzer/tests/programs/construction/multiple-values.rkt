#lang racket/base
;; Values that are returned together are related.
(provide initial)
(define (initial short?)
  (define-values (text last)
    (if short? (values "no" 1) (values "yes" 2)))
  (string-ref text last)) ; => proved
