#lang racket/base
;; The position was found in another vector.
(require racket/vector)
(provide clear!)
(define (clear! v w x)
  (cond [(vector-member x w) => (λ (i) (vector-set! v i #f))])) ; => fails
(module+ main (clear! (vector) (vector 'x) 'x))
