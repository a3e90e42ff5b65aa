#lang racket/base
;; The function that makes an element builds a list, to which one of its closures adds.
(provide generated mapped)
(define slots (vector 1 2 3))

;; client: (generated (λ (change) (change)))
(define (generated client)
  (define (choose _)
    (define choices (list 0))
    (client (λ () (set! choices (list 9))))
    (car choices))
  (define at (vector-ref (build-vector 1 choose) 0))
  (vector-ref slots at)) ; => fails

;; client: (mapped '(9))
(define (mapped extras)
  (define (choose _)
    (define choices '())
    (for-each (λ (extra) (set! choices (cons extra choices))) extras)
    (if (pair? choices) (car choices) 0))
  (let loop ([indices '()] [turn 0])
    (for ([at (in-list indices)])
      (vector-ref slots at)) ; => fails
    (when (= turn 0) (loop (map choose '(1)) 1))))
