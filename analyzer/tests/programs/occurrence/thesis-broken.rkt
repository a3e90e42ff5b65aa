#lang typed/racket/base
;; The examples of §2.1 of Kent's thesis, by number. Being a byte takes the place of being a number.
(provide (all-defined-out))
(define table : (Vectorof Integer) (make-vector 256 0))

;; 1: a true test.
(define (tested [x : Any]) (if (byte? x) (vector-ref table x) 0)) ; => proved
;; 2: a false test, and a union.
(define (size [x : (U String Byte)])
  (if (string? x) (string-length x) (vector-ref table x))) ; => proved
;; 3: the value itself is the test.
(define (associated [key : Symbol] [entries : (Listof (Pairof Symbol Byte))])
  (let ([entry (assoc key entries)])
    (if entry (vector-ref table (cdr entry)) (error "no entry")))) ; => proved
;; 4: a disjunction.
(define (either [x : Any])
  (if (or (byte? x) (string? x)) (vector-ref table (if (string? x) 0 x)) 0)) ; => proved
;; 5: a conjunction over two variables.
(define (both [x : Any] [y : Any])
  (if (and (byte? x) (byte? y)) (+ (vector-ref table x) (vector-ref table y)) 0)) ; => proved
;; 7: the conjunction, expanded.
(define (nested-ifs [x : Any] [y : Any])
  (if (if (byte? x) (string? y) #f) (vector-ref table x) 0)) ; => proved
;; 8: a predicate of the user's, for a union.
(define (abstracted [x : Any] [name-or-byte? : (-> Any Boolean : (U String Byte))])
  (if (and (name-or-byte? x) (not (string? x))) (vector-ref table x) 0)) ; => proved
;; 9: the disjunction, expanded.
(define (named-test [x : Any])
  (if (let ([small (byte? x)]) (if small small (string? x)))
      (vector-ref table (if (string? x) 0 x)) ; => proved
      0))
;; 10: a path.
(define (in-the-car [p : Any])
  (if (and (pair? p) (byte? (car p))) (vector-ref table (car p)) 0)) ; => proved
;; 11: tests of the halves give the pair its type.
(define (whole-pair [p : (Pairof Any Any)])
  (if (and (byte? (car p)) (byte? (cdr p)))
      (let ([same : (Pairof Byte Byte) p]) (vector-ref table (cdr same))) ; => proved
      (error "not two bytes")))
;; 12: a predicate for a part.
(define-type Byte-First? (-> (Pairof Any Any) Boolean : (Pairof Byte Any)))
(define (by-its-car [p : (Pairof Any Any)] [byte-first? : Byte-First?])
  (if (byte-first? p) (vector-ref table (car p)) 0)) ; => proved
;; 13: a later clause knows that the earlier ones failed.
(define (eliminated [x : Any] [y : (U String Byte)])
  (cond [(and (byte? x) (string? y)) 0]
        [(byte? x) (vector-ref table y)] ; => proved
        [else 0]))
;; 14: all of it together.
(define (together [input : (U String Byte)] [extra : (Pairof Any Any)] [byte-first? : Byte-First?])
  (cond [(and (string? input) (byte-first? extra)) (vector-ref table (car extra))] ; => proved
        [(byte-first? extra) (vector-ref table input)] ; => proved
        [else 0]))
;; §2.2.7: a name for a path is that path.
(define (aliased [p : (Pairof Any Any)])
  (let ([x (car p)]) (if (byte? x) (vector-ref table (car p)) 0))) ; => proved
;; §5.4: a function that tests a variable other than its argument.
(define (elsewhere [y : Any])
  (let ([y-is-a-byte? (λ ([x : Any]) (byte? y))])
    (if (y-is-a-byte? #f) (vector-ref table y) 0))) ; => proved

;; One-sided predicates: of a false answer, of a second argument, and of a path.
(define (not-denied [x : (U String Byte)] [maybe-text? : (-> Any Boolean : #:- (! String))])
  (if (maybe-text? x) 0 (vector-ref table x))) ; => proved
(define (second-argument [x : Any] [ok? : (-> Any Any Boolean : #:+ (Byte @ 1))])
  (if (ok? 'first x) (vector-ref table x) 0)) ; => proved
(define (along-a-path [p : (Pairof Any Any)] [ok? : (-> (Pairof Any Any) Boolean : Byte @ cdr)])
  (if (ok? p) (vector-ref table (cdr p)) 0)) ; => proved

;; A false answer rules out a member of a union of vectors.
(define-type Point (U (Immutable-Vector Real) (Immutable-Vector Real Real)))
(define (not-short [p : Point] [short? : (-> Any Boolean : (Immutable-Vector Real))])
  (if (short? p) 0 (vector-ref p (random 1 2)))) ; => proved

;; client: (not-of-integers (vector-immutable 0.5))
(define (not-of-integers [p : Point])
  (if ((make-predicate (Immutable-Vector Integer)) p) 0 (vector-ref p (random 1 2)))) ; => fails
;; 6: the conjunction may have failed for either variable.
;; client: (half -1 'other)
(define (half [x : (U Byte Negative-Integer)] [y : Any])
  (if (and (negative? x) (string? y)) 0 (vector-ref table x))) ; => fails
;; §2.2.7: a test of an assigned variable does not last.
;; client: (assigned 0)
(define (assigned [x : Integer])
  (define (spoil!) (set! x 256))
  (if (byte? x) (begin (spoil!) (vector-ref table x)) 0)) ; => fails
;; The test was of the other half.
;; client: (other-half '(0 . 256))
(define (other-half [p : (Pairof Integer Integer)])
  (if (byte? (car p)) (vector-ref table (cdr p)) 0)) ; => fails
