#lang typed/racket/base #:with-refinements
;; Typed Racket 8.7 accepts the first definition. It is reported, and proves nothing.
(: position (Refine [k : 2] (= k 1)))
(define position 2) ; => refuted

(define (second-of-two)
  (vector-ref (make-vector 2 0) position)) ; => fails

(module+ main (second-of-two))
