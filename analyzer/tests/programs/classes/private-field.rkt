#lang racket/base
(require racket/class)
(provide lamp%)
(define lamp%
  (class object%
    (define state 0)
    (super-new)
    (define/public (name)
      (vector-ref '#(off on) state)))) ; => proved
