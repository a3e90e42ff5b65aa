#lang racket/base
(require racket/class)
(provide axes%)
(define axes%
  (class object%
    (super-new)
    (define/private (axis i)
      (vector-ref '#(x y) i)) ; => proved
    (define/public (origin) (axis 0))))
