#lang racket/base
;; Only the wrapper that the typed function receives has the type.
(module codes typed/racket/base
  (provide code)
  (: code (-> (Vectorof Byte) Byte))
  (define (code v) 0))
(require 'codes)
(provide name)
(define (name v) (code v) (define k (vector-ref v 0))
  (vector-ref (make-vector 256) k)) ; => fails
(module+ main (name (vector 256)))
