#lang racket/base
;; What holds of every member of a list holds along its tails.
(provide total)
(define (total v indices)
  (and (andmap (λ (i) (< -1 i (vector-length v))) indices)
       (let loop ([rest indices] [sum 0])
         (if (null? rest)
             sum
             (loop (cdr rest) (+ sum (vector-ref v (car rest)))))))) ; => proved
