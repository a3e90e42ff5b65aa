#lang racket/base
;; A slot after it need not.
(provide header)
(define (header b)
  (define kind (bytes-ref b 2))
  (cons kind (bytes-ref b 3))) ; => fails
(module+ main (header (bytes 1 2 3)))
