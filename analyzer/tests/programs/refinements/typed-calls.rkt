#lang typed/racket/base #:with-refinements
;; flags: --checks bounds,refinements
;; flags: --checks bounds,refinements
;; Each way of stating a precondition in a type gives a row at each call.
(provide (all-defined-out))

(define-type Digit (Refine [d : Integer] (<= 0 d 9)))

(: by-argument (-> Digit Integer))
(define (by-argument d) d)

(: by-pre (-> ([low : Integer] [high : Integer]) #:pre (low high) (< low high) Integer))
(define (by-pre low high) (- high low))

(define (by-parameter [d : Digit]) d)

(struct tally ([count : Digit]) #:mutable)

(define (guarded [n : Integer] [t : tally])
  (when (and (<= 0 n) (< n 10))
    (by-argument n) ; => proved
    (by-pre n 10) ; => proved
    (by-parameter n) ; => proved
    (tally n) ; => proved
    (set-tally-count! t n))) ; => proved

(: with-callback (-> (-> Digit Integer) Integer))
(define (with-callback f)
  (f 9)) ; => proved

(: sum (-> (Listof Digit) (U #f Digit) (Pairof Symbol Digit) Integer))
(define (sum digits extra named) 0)

(define (nested [digits : (Listof Digit)])
  (sum digits #f (cons 'seven (ann 7 Digit)))) ; => proved

(define (handed-on)
  (with-callback
   by-argument)) ; => proved
