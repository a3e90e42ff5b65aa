#lang racket/base
;; The list may be empty.
(provide head)
(define (head items)
  (vector-ref (apply vector items) 0)) ; => fails
(module+ main (head '()))
