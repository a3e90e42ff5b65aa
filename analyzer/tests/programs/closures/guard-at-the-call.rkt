#lang racket/base
;; A local function is checked where it is called.
(provide run)
(define (run v i)
  (define (get) (vector-ref v i)) ; => proved
  (if (< -1 i (vector-length v)) (list (get)) (list void)))
