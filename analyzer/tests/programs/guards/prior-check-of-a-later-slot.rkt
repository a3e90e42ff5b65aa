#lang racket/base
;; A slot before one that was read exists.
(provide header)
(define (header b)
  (define kind (bytes-ref b 2))
  (cons kind (bytes-ref b 1))) ; => proved prior-check
