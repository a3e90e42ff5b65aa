#lang racket/base
;; Appending a vector to itself puts its elements at new indices.
(require racket/vector)
(provide pick)

;; client: (pick 1)
(define (pick doublings)
  (define slots (make-vector 9))
  (let loop ([offsets (build-vector 3 (λ (i) (- 2 i)))] [done 0])
    (cond
      [(< done doublings) (loop (vector-append offsets offsets) (+ done 1))]
      [(< 3 (vector-length offsets))
       (define offset (vector-ref offsets 3))
       (vector-ref slots (+ offset 8))]))) ; => fails
