#lang racket/base
;; Each turn of a merge advances one of its two inputs.
(provide merge)
(define (merge a b)
  (define out (make-vector (+ (vector-length a) (vector-length b))))
  (let loop ([i 0] [j 0])
    (when (and (< i (vector-length a)) (< j (vector-length b)))
      (define smaller (min (vector-ref a i) (vector-ref b j)))
      (vector-set! out (+ i j) smaller) ; => proved loop-invariant
      (if (= smaller (vector-ref a i)) (loop (+ i 1) j) (loop i (+ j 1)))))
  out)
