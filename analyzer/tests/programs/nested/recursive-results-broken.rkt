#lang racket/base
;; What every turn of a recursion returns holds of the result of each recursive call.
(provide (all-defined-out))

(define (last-negative v)
  (let search ([i 0])
    (and (< i (vector-length v))
         (or (let ([later (search (add1 i))])
               (and later (negative? (vector-ref v later)) later)) ; => proved
             i))))

;; client: (one-further (vector 1 2))
(define (one-further v)
  (let search ([i 0])
    (and (< i (vector-length v))
         (let ([later (search (add1 i))])
           (when later (vector-ref v later)) ; => fails
           (add1 i)))))

;; The inner recursion ends by going round the outer loop, whose result it then returns.
;; client: (through-an-outer-loop)
(define (through-an-outer-loop)
  (let outer ([first? #t])
    (if first?
        (let inner ([depth 0])
          (cond [(= depth 1) (outer #f)]
                [else (vector-ref (vector 'a) (inner 1)) ; => fails
                      0]))
        5)))
