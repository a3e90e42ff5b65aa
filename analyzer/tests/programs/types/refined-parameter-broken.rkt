#lang typed/racket/base #:with-refinements
;; The refinement admits the length.
(provide peek)
(: peek (-> ([v : (Vectorof Any)] [i : (v) (Refine [n : Natural] (<= n (vector-length v)))]) Any))
(define (peek v i)
  (vector-ref v i)) ; => fails
(module+ main (peek (make-vector 1 (ann 0 Any)) 1))
