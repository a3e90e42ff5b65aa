#lang typed/racket/base
;; Tests combine by logic, pass through variables and functions, and reach into pairs and structs.
(provide (all-defined-out))
(define table : (Vectorof Integer) (make-vector 256 0))

(define (otherwise [x : (U String Byte)])
  (if (string? x) 0 (vector-ref table x))) ; => proved

(define (either [x : (U String Symbol Byte)])
  (if (or (string? x) (symbol? x)) 0 (vector-ref table x))) ; => proved

(define (named [x : Any])
  (define small? (byte? x))
  (if small? (vector-ref table x) 0)) ; => proved

(define (by-elimination [x : (U Byte String)] [y : Any])
  (cond [(and (string? x) (string? y)) 0]
        [(string? y) (vector-ref table x)] ; => proved
        [else 0]))

(define (in-a-pair [p : (Pairof Any Any)])
  (if (and (pair? (cdr p)) (byte? (cadr p))) (vector-ref table (cadr p)) 0)) ; => proved

(struct cell ([content : Any]))
(define (in-a-struct [c : cell])
  (if (byte? (cell-content c)) (vector-ref table (cell-content c)) 0)) ; => proved

(define-predicate labelled? (Pairof Symbol Integer))
(define (not-that-pair [p : (U (Pairof Symbol Integer) (Pairof String Byte))])
  (if (labelled? p) 0 (vector-ref table (cdr p)))) ; => proved

;; The conjunction may have failed for `y` alone.
(define (half-a-conjunction [x : (U Byte Negative-Integer)] [y : Any])
  (if (and (negative? x) (string? y)) 0 (vector-ref table x))) ; => fails

(module+ main (half-a-conjunction -1 'symbol))
