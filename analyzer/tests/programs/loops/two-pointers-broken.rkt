#lang racket/base
;; The right pointer moves the wrong way.
(provide mirror!)
(define (mirror! v)
  (let loop ([left 0] [right (- (vector-length v) 1)])
    (when (< left right)
      (vector-set! v right left) ; => fails
      (loop (+ left 1) (+ right 1)))))
(module+ main (mirror! (vector 1 2 3)))
