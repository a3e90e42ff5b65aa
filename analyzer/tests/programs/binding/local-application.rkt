#lang racket/base
;; An application calls its operator.
(provide initial)
(define (initial v)
  (define ready?
    (let-syntax ([always (syntax-rules () [(_ . parts) #t])])
      (> (vector-length v) 0)))
  (and ready? (vector-ref v 0))) ; => proved
