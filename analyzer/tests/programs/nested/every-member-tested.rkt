#lang racket/base
(provide select)
(define (select v wanted known)
  (and (andmap (λ (i) (< -1 i (vector-length v))) wanted)
       (for/list ([i (in-list wanted)])
         (vector-ref v i)))) ; => proved
