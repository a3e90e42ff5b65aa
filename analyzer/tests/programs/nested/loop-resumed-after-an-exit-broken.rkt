#lang racket/base
;; A closure that leaves a loop through `let/ec` can repeat the loop's reads after an escape.
(provide run)

;; client: (run (λ (cursor again) (vector-set! cursor 0 9) (again)))
(define (run client)
  (define slots (vector 1 2 3))
  (define cursor (vector 0))
  (define again
    (let/ec leave
      (let loop ([turn 0])
        (define at (vector-ref cursor 0))
        (vector-ref slots at) ; => fails
        (if (= turn (random 1)) (leave (λ () (loop 1))) 0))))
  (client cursor again))
