#lang racket/base
;; Another template of the same macro can.
(require (for-syntax racket/base))
(provide run)
(define-syntax (run stx)
  (syntax-case stx ()
    [(_ step)
     (with-syntax ([advance #'(set! i 1)])
       #'(let ([i 0]) advance
            (vector-ref '#(a) i)))])) ; => fails
;; client: (run 0)
