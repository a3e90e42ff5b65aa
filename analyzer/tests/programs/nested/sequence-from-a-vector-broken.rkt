#lang racket/base
;; A `for` walks a list that came out of a vector of whose elements nothing is known.
(provide escaped replaced)
(define slots (vector 1 2 3))

;; client: (escaped (λ (rows) (vector-fill! rows '(9))))
(define (escaped client)
  (define rows (make-vector 1 '()))
  (vector-set! rows 0 (list 1))
  (vector-ref rows 0)
  (for ([turn 2])
    (for ([at (vector-ref rows 0)])
      (vector-ref slots at)) ; => fails
    (client rows)))

;; client: (replaced)
(define (replaced)
  (let loop ([rows '((0))] [turn 0])
    (when (= turn 1)
      (for ([at (vector-ref rows 0)])
        (vector-ref slots at))) ; => fails
    (when (< turn 3) (loop (vector '(9)) (+ turn 1)))))
