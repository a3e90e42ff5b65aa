#lang typed/racket/base
;; A function in the result can be given values of the type variable that the call never saw.
(provide pick)
(define (pick [later : (All (A) (-> A (-> A A)))])
  (define k (((inst later Integer) 0) 1))
  (vector-ref (make-vector 1 0) k)) ; => fails
(: ignore (All (A) (-> A (-> A A))))
(define ((ignore x) y) y)
(module+ main (pick ignore))
