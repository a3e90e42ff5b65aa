#lang racket/base
;; The output has room for one input only.
(provide merge)
(define (merge a b)
  (define out (make-vector (vector-length a)))
  (let loop ([i 0] [j 0])
    (when (and (< i (vector-length a)) (< j (vector-length b)))
      (define smaller (min (vector-ref a i) (vector-ref b j)))
      (vector-set! out (+ i j) smaller) ; => fails
      (if (= smaller (vector-ref a i)) (loop (+ i 1) j) (loop i (+ j 1)))))
  out)
(module+ main (merge (vector 9) (vector 1 2)))
