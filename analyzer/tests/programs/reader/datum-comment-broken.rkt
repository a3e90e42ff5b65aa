#lang racket/base
;; One element is commented out.
(provide run)
(define (run)
  (vector-ref (vector 'a #;'b) 1)) ; => fails
(module+ main (run))
