#lang racket/base
;; The loop puts a new member in front.
(provide total)
(define (total v indices)
  (and (andmap (λ (i) (< -1 i (vector-length v))) indices)
       (let loop ([rest indices] [sum 0])
         (if (null? rest)
             sum
             (loop (cons 9 rest) (+ sum (vector-ref v (car rest)))))))) ; => fails
(module+ main (total (vector 1) '(0)))
