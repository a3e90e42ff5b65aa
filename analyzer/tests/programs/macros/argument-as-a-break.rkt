#lang racket/base
;; An operand cannot end the loop.
(provide count-down)
(define-syntax-rule (count-down step)
  (let ([last (for/fold ([n 9]) ([_ (in-range 1)]) (void step) #t 0)])
    (vector-ref (vector 'only) (min last 0)))) ; => proved
