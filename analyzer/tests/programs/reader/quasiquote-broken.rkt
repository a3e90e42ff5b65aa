#lang racket/base
;; A splice may be empty.
(provide run)
(define (run more)
  (vector-ref `#(head ,@more) 1)) ; => fails
(module+ main (run '()))
