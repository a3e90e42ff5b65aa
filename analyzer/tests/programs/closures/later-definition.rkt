#lang racket/base
;; A closure reads a later variable only once that is defined.
(provide run)
(define (run v i register)
  (define (get) (vector-ref v position)) ; => proved
  (define position (if (< -1 i (vector-length v)) i (error 'run)))
  (register get)
  (unless (< -1 i (vector-length v)) (error 'run)))
