#lang typed/racket/base
;; One member of the union is too short.
(provide height)
(: height (-> (U (Vector Real Real Real) (Vector Real)) Any))
(define (height p)
  (vector-ref (ann p VectorTop) 1)) ; => fails
(module+ main (height (ann (vector 0) (Vector Real))))
