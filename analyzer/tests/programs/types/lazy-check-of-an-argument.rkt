#lang racket/base
;; A typed function's result has its type in untyped code too.
(module codes typed/racket/base
  (provide code)
  (: code (-> (Vectorof Byte) Byte))
  (define (code v) (if (> (vector-length v) 1) (vector-ref v 1) 0)))
(require 'codes)
(provide name)
(define (name v)
  (define checked (code v))
  (define unchecked (vector-ref v 0))
  (vector-ref (make-vector 256) checked)) ; => proved
