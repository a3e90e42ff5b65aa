#lang racket/base
;; What is declared of a callback's argument is assumed in each callback, and required of each call.
(provide (all-defined-out))

;; fencepost: type (-> ([n : Natural] [f : (n) (-> (Refine [i : Natural] (< i n)) Any)]) Any)
(define (lazily n f)
  (for/list ([i (in-range n)])
    (lambda () (f i)))) ; => proved

(define (readers v)
  (lazily (vector-length v) ; => proved
          (lambda (i)
            (vector-ref v i)))) ; => proved

(define (shifted-readers v)
  (lazily (vector-length v)
          (lambda (i)
            (vector-ref v (* 2 i))))) ; => needs-annotation

;; fencepost: type (-> ([n : Natural] [f : (n) (-> (Refine [i : Natural] (< i n)) Any)]) Any)
(define (breaks-its-word n f)
  (f n)) ; => refuted

;; fencepost: type (-> ([n : Natural] [f : (n) (-> (Refine [i : Natural] (< i n)) Any)]) Any)
(define (keeps-it n f)
  (box f)) ; => beyond-scope
