#lang racket/base
;; flags: --whole-program
;; The bad call is made when the macro is used.
(module axes racket/base
  (provide axis)
  (define (axis i)
    (vector-ref '#(x y) i)) ; => fails
  (axis 0))
(require (for-syntax racket/base 'axes))
(define-syntax (depth stx) (datum->syntax stx (axis 2)))
(provide depth)
;; client: (depth)
