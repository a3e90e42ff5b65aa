#lang typed/racket/base #:with-refinements
;; Typed Racket 8.7 accepts the first definition. It is reported, and proves nothing.
(: position (Refine [k : 1] (= k 0)))
(define position 1) ; => refuted

(define (only-element)
  (vector-ref (make-vector 1 0) position)) ; => fails

(module+ main (only-element))
