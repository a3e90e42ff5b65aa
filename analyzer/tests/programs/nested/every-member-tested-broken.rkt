#lang racket/base
;; The test was of another list.
(provide select)
(define (select v wanted known)
  (and (andmap (λ (i) (< -1 i (vector-length v))) known)
       (for/list ([i (in-list wanted)])
         (vector-ref v i)))) ; => fails
(module+ main (select (vector 1) '(1) '(0)))
