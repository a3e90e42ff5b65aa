#lang racket/base
;; Only the wrapper that the typed function receives has the type.
(module codes typed/racket/base
  (provide keep)
  (: keep (-> (-> Byte) Void))
  (define (keep f) (void)))
(require 'codes)
(provide name)
(define names (make-vector 256))
(define (name f)
  (keep f)
  (vector-ref names (f))) ; => fails
(module+ main (name (λ () 256)))
