#lang typed/racket #:with-refinements
(require typed/safe/ops typed/racket/unsafe)
(require/typed racket/list [(first head) (-> (Listof Index) Index)])
(require/typed racket/base [(vector-ref ref) (-> VectorTop Integer Any)])
(unsafe-require/typed racket/list [second (-> Any Index)])
(define-type (Row A) (Vectorof A))
(struct (A) grid ([cells : (Row A)]))
(: infix : Integer -> Integer)
(define (infix n) (cast (ann n Integer) Index))
(define #:forall (A) (at [v : (Row A)] [i : Index 0] . [rest : Real *]) : A
  (let loop : A ([#{j : Index} i]) (safe-vector-ref v j)))
(define: limit : Index (head (list 1)))
(define-predicate row? (Row Any))
(ref (vector) 0)
