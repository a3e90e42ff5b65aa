#lang racket/base
;; The precondition allows an empty string.
(require racket/contract)
(provide initial)
(define/contract (initial s)
  (->i ([s string?]) #:pre (s) (>= (string-length s) 0) any)
  (string-ref s 0)) ; => fails
(module+ main (initial ""))
