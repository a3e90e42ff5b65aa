#lang racket/base
;; Another thread resumes the call, and assigns between the test and the access.
(define (run v hook)
  (define i 0)
  (define step (hook))
  (set! i step)
  (when (and (exact-integer? i) (< -1 i (vector-length v)))
    (let spin ([n 0]) (when (and (< n 100000000) (eqv? i step)) (spin (+ n 1))))
    (when (exact-integer? i)
      (vector-ref v i)))) ; => fails
(provide run)
(module+ main
  (run (vector 'only) (λ () (let/cc k (thread (λ () (sleep 0.01) (k 9))) 0))))
