#lang racket/base
;; The members of a list keep what is known of them through the library's functions.
(require racket/list racket/vector)
(provide (all-defined-out))

(define ((slot-of? v) i) (< -1 i (vector-length v)))
(define (slots v) (range (vector-length v)))

(define (rearranged v)
  (for ([i (append (take (slots v) 1) (drop (remove-duplicates (slots v)) 1))])
    (vector-ref v i))) ; => proved
(define (generated v)
  (for ([i (build-list (vector-length v) values)]) (vector-ref v i))) ; => proved
(define (folded v)
  (foldl (λ (i sum) (+ sum (vector-ref v i))) 0 (slots v))) ; => proved
(define (best v)
  (vector-ref v (argmax (λ (i) (vector-ref v i)) (slots v)))) ; => proved
(define (found v candidates)
  (define i (findf (slot-of? v) candidates))
  (and i (vector-ref v i))) ; => proved
(define (none-outside v candidates)
  (unless (ormap (λ (i) (not ((slot-of? v) i))) candidates)
    (for ([i candidates]) (vector-ref v i)))) ; => proved
(define (leading v candidates)
  (for ([i (takef candidates (slot-of? v))]) (vector-ref v i))) ; => proved
(define (named name)
  (define entry (assq name '((x . 0) (y . 1))))
  (and entry (vector-ref (vector 'a 'b) (cdr entry)))) ; => proved
(define (narrowest rows)
  (define width (apply min (map vector-length rows)))
  (for* ([row rows] [j width]) (vector-ref row j))) ; => proved
(define (widest rows)
  (define out (make-vector (foldl max 0 (map vector-length rows))))
  (for* ([row rows] [j (vector-length row)]) (vector-ref out j))) ; => proved
(define (mapped v)
  (for ([row (vector-map (λ (_) (make-vector 2)) v)]) (vector-ref row 1))) ; => proved

;; client: (other-half (vector) '(0))
(define (other-half v candidates)
  (define-values (inside outside) (partition (slot-of? v) candidates))
  (for ([i inside]) (vector-ref v i)) ; => proved
  (for ([i outside]) (vector-ref v i))) ; => fails
;; client: (rejected (vector) '(0))
(define (rejected v candidates)
  (for ([i (filter-not (slot-of? v) candidates)]) (vector-ref v i))) ; => fails
;; client: (one-inside (vector 1) '(0 1))
(define (one-inside v candidates)
  (when (ormap (slot-of? v) candidates)
    (for ([i candidates]) (vector-ref v i)))) ; => fails
;; client: (appended (vector) '(0))
(define (appended v more)
  (for ([i (in-list (append (slots v) more))]) (vector-ref v i))) ; => fails
;; client: (improper)
(define (improper)
  (for ([i (list-tail (cons 0 (vector 9)) 1)]) (vector-ref (vector 'a) i))) ; => fails
;; client: (accumulated (vector 1 2))
(define (accumulated v)
  (foldl (λ (i at) (vector-ref v at) (+ at 2)) 0 (slots v))) ; => fails
;; client: (misnamed 'y)
(define (misnamed name)
  (define entry (assq name '((x . 0) (y . 2))))
  (and entry (vector-ref (vector 'a 'b) (cdr entry)))) ; => fails
