#lang racket/base
(require racket/class)
(provide reader%)
(define reader%
  (class object%
    (super-new)
    (define/private (valid? v i) (< -1 i (vector-length v)))
    (define/public (peek v i)
      (and (valid? v i) (vector-ref v i))))) ; => proved
