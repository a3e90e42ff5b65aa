#lang typed/racket/base #:with-refinements
;; flags: --checks bounds,refinements
;; flags: --checks bounds,refinements
;; Typed Racket rejects each of these calls, since the condition may be false.
(provide (all-defined-out))

(define-type Digit (Refine [d : Integer] (<= 0 d 9)))

(: by-argument (-> Digit Integer))
(define (by-argument d) d)
(: by-pre (-> ([low : Integer] [high : Integer]) #:pre (low high) (< low high) Integer))
(define (by-pre low high) (- high low))
(define (by-parameter [d : Digit]) d)
(struct tally ([count : Digit]) #:mutable)
(: sum (-> (Listof Digit) Integer))
(define (sum digits) 0)
(: maybe (-> (U #f Digit) Integer))
(define (maybe digit) 0)
(: with-maker (-> (-> Digit Digit) Integer))
(define (with-maker make) 0)

(define (a [n : Natural]) (by-argument n)) ; => needs-annotation
(define (b [n : Integer]) (by-pre n 10)) ; => needs-annotation
(define (c [n : Natural]) (by-parameter n)) ; => needs-annotation
(define (d [n : Natural]) (tally n)) ; => needs-annotation
(define (e [n : Natural] [t : tally]) (set-tally-count! t n)) ; => needs-annotation
(define (f [ns : (Listof Natural)]) (sum ns)) ; => beyond-scope
(define (g [n : (U #f Natural)]) (maybe n)) ; => beyond-scope
(define (h) (with-maker (λ ([n : Integer]) (+ n 1)))) ; => beyond-scope
(define (i) (with-maker (λ ([n : Integer]) (- 9 n)))) ; => proved
