#lang typed/racket/base #:with-refinements
(provide peek)
(: peek (-> ([v : (Vectorof Any)] [i : (v) (Refine [n : Natural] (< n (vector-length v)))]) Any))
(define (peek v i)
  (vector-ref v i)) ; => proved
