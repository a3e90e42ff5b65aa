#lang racket/base
;; A vector that does not escape holds only what it was given.
(provide grid-sum reversed corner replaced-rows successors)

(define (grid-sum height width)
  (define grid (build-vector height (λ (_) (make-vector width 1))))
  (for*/sum ([y (in-range height)] [x (in-range width)])
    (vector-ref (vector-ref grid y) x))) ; => proved

(define (reversed v i)
  (define n (vector-length v))
  (define order (build-vector n (λ (k) (- n k 1))))
  (define k (vector-ref order i))
  (vector-ref v k)) ; => proved

(define shapes (vector (vector 1 2) (vector 1 2 3)))
(define (corner i)
  (define any-shape (vector-ref shapes i))
  (vector-ref any-shape 1) ; => proved
  (vector-ref (vector-ref shapes 1) 2)) ; => proved

(define (replaced-rows n i j)
  (define rows (for/vector #:length n ([_ (in-range n)]) (make-vector 4 0)))
  (vector-set! rows i (make-vector 5 0))
  (define row (vector-ref rows j))
  (vector-ref row 3)) ; => proved

(define (successors n start)
  (define next (make-vector n 0))
  (for ([i (in-range (- n 1))])
    (vector-set! next i (+ i 1))) ; => proved
  (define second (vector-ref next start))
  (vector-ref next second)) ; => proved
