#lang racket/base
;; Conditions that are carried out of loops, products and divisions.
(provide (all-defined-out))

(define (fill! cells rows columns)
  (for* ([r (in-range rows)] [c (in-range columns)])
    (vector-set! cells (+ (* r columns) c) 0))) ; => needs-annotation

(define (copy! target items)
  (for ([item (in-list items)] [k (in-naturals)])
    (vector-set! target k item))) ; => needs-annotation

(define (show v count)
  (do ([k 0 (add1 k)]) ((= k count))
    (display (vector-ref v k)))) ; => needs-annotation

(define (byte-of bits position)
  (bytes-ref bits (quotient position 8))) ; => needs-annotation

(define (tally! counts letter)
  (vector-set! counts (- (char->integer letter) 97) 1)) ; => needs-annotation

(define (search v wanted lo hi)
  (and (< lo hi)
       (let* ([middle (quotient (+ lo hi) 2)]
              [found (vector-ref v middle)]) ; => needs-annotation
         (cond [(< wanted found) (search v wanted lo middle)]
               [(> wanted found) (search v wanted (add1 middle) hi)]
               [else middle]))))
