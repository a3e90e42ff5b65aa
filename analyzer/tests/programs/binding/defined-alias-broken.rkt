#lang racket/base
;; The row of a defined alias sits at its use.
(provide run)
(define at string-ref)
(define (run)
  (at "ab" 2)) ; => fails
(module+ main (run))
