#lang racket/base
;; The digits are hexadecimal.
(provide run)
(define (run)
  (bytes-ref (make-bytes 12) #x10)) ; => fails
(module+ main (run))
