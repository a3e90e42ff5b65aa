#lang typed/racket/base
(provide height)
(: height (-> (U (Vector Real Real Real) (Vector Real Real)) Any))
(define (height p)
  (vector-ref (ann p VectorTop) 1)) ; => proved type
