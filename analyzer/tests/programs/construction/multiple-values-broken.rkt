#lang racket/base
;; One branch returns them unrelated.
(provide initial)
(define (initial short?)
  (define-values (text last)
    (if short? (values "no" 2) (values "yes" 2)))
  (string-ref text last)) ; => fails
(module+ main (initial #t))
