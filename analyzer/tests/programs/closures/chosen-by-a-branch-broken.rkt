#lang racket/base
;; Either closure may be the one that is called.
(provide run)
(define (run wide?)
  (define (narrow i) (vector-ref '#(a) i)) ; => fails
  (define (wide i) i)
  ((if wide? wide narrow) 1))
(module+ main (run #f))
