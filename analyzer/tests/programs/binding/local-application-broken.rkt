#lang racket/base
;; Here it means something else.
(provide initial)
(define (initial v)
  (define ready?
    (let-syntax ([#%app (syntax-rules () [(_ . parts) #t])])
      (> (vector-length v) 0)))
  (and ready? (vector-ref v 0))) ; => fails
(module+ main (initial (vector)))
