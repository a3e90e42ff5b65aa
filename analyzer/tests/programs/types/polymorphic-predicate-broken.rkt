#lang typed/racket/base
;; A predicate for a type variable makes its values out of any others.
(provide pick)
(define (pick [choose : (All (A) (-> A (-> Any Boolean : A) A))])
  (define k ((inst choose Integer) 0 exact-integer?))
  (vector-ref (make-vector 1 0) k)) ; => fails
(: prefer-one (All (A) (-> A (-> Any Boolean : A) A)))
(define (prefer-one a accepts?)
  (define one : Any 1)
  (if (accepts? one) one a))
(module+ main (pick prefer-one))
