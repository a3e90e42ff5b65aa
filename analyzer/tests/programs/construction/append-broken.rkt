#lang racket/base
;; The suffix may be empty.
(provide boundary)
(define (boundary a b)
  (string-ref (string-append a b) (string-length a))) ; => fails
(module+ main (boundary "usr" ""))
