#lang racket/base
;; An argument of the macro may be `#:break`.
(provide count-down)
(define-syntax-rule (count-down step)
  (let ([last (for/fold ([n 9]) ([_ (in-range 1)]) step #t 0)])
    (vector-ref (vector 'only) last))) ; => fails
;; client: (count-down #:break)
