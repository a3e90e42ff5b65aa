#lang racket/base
;; Adding one does not change a large flonum.
(provide fill!)
(define (fill! v start)
  (when (integer? start)
    (for ([x (in-range start (+ start (vector-length v)))] [i (in-naturals)])
      (vector-set! v i x)))) ; => fails
(module+ main (fill! (make-vector 2) (expt 2.0 53)))
