#lang typed/racket/base
;; Only the result of a `cast` has the type.
(: name (-> (Vectorof Integer) Integer))
(define (name codes)
  (cast codes (Vectorof Byte)) (define k (vector-ref codes 0))
  (vector-ref (make-vector 256 0) k)) ; => fails
(provide name)
(module+ main (name (vector 256)))
