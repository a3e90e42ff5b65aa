#lang racket/base
;; What `map`, `andmap` and `apply max` show of each member.
(provide wrapped checked histogram narrowest)

(define (wrapped v codes)
  (for/list ([i (in-list (map (λ (code) (modulo code (vector-length v))) codes))])
    (vector-ref v i))) ; => proved

(define (checked v indices)
  (when (andmap (λ (i) (< -1 i (vector-length v))) indices)
    (for ([i (in-list indices)])
      (vector-ref v i)))) ; => proved

(define (histogram values)
  (define counts (make-vector (+ 1 (apply max values)) 0))
  (for ([value (in-list values)] #:when (>= value 0))
    (vector-set! counts value 1))) ; => proved

(define (narrowest rows)
  (define out (make-vector (apply min (map vector-length rows)) #f))
  (for* ([row (in-list rows)] [i (in-range (vector-length row))])
    (vector-set! out i #t))) ; => fails

(module+ main (narrowest (list (vector 1) (vector 1 2))))
