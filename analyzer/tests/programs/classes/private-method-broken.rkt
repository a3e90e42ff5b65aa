#lang racket/base
;; Anyone can call a public method.
(require racket/class)
(provide axes%)
(define axes%
  (class object%
    (super-new)
    (define/public (axis i)
      (vector-ref '#(x y) i)) ; => fails
    (define/public (origin) (axis 0))))
(module+ main (send (new axes%) axis 2))
