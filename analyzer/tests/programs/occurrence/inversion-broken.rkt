#lang typed/racket/base
;; What a test shows of the result of a `case->` function, it shows of the arguments.
(provide (all-defined-out))
(define table : (Vectorof Integer) (make-vector 256 0))

(: rejected (-> Integer (case-> (-> Negative-Integer True) (-> Integer Boolean)) Integer))
(define (rejected i bad?)
  (if (or (bad? i) (> i 255))
      0
      (vector-ref table i))) ; => proved

(: both (-> Integer Integer
            (case-> (-> Negative-Integer Integer False) (-> Integer Negative-Integer False)
                    (-> Integer Integer Boolean))
            Integer))
(define (both i j good?)
  (if (and (good? i j) (< (+ i j) 256))
      (vector-ref table (+ i j)) ; => proved
      0))

(: forwards (-> Integer (case-> (-> Natural Byte) (-> Integer Integer)) Integer))
(define (forwards i shrink)
  (if (>= i 0)
      (vector-ref table (shrink i)) ; => proved
      0))

;; The second case lets it answer either way for a negative number.
(: accepted (-> Integer (case-> (-> Byte True) (-> Integer Boolean)) Integer))
(define (accepted i good?)
  (if (good? i)
      (vector-ref table i) ; => fails
      0))

(module+ main (accepted -1 (λ (i) #t)))
