#lang racket/base
;; In unsafe mode it does not.
(#%declare #:unsafe)
(provide show)
(define (show v start)
  (for ([i (in-naturals start)] #:break (>= i (vector-length v)))
    (display ((values vector-ref) v i)))) ; => fails
(module+ main (show (vector 1) -1))
