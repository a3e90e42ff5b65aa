#lang racket/base
;; A contract on a vector checks only the reads that go through it.
(module codes typed/racket/base
  (provide code)
  (: code (-> (Vectorof Byte) Byte))
  (define (code v) (if (> (vector-length v) 1) (vector-ref v 1) 0)))
(require 'codes)
(provide name)
(define (name v)
  (define checked (code v))
  (define unchecked (vector-ref v 0))
  (vector-ref (make-vector 256) unchecked)) ; => fails
(module+ main (name (vector 256)))
