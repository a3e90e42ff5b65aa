#lang racket/base
;; The closed interval includes the length.
(provide search)
(define (search v key)
  (let loop ([low 0] [high (vector-length v)])
    (and (<= low high)
         (let* ([middle (quotient (+ low high) 2)]
                [found (vector-ref v middle)]) ; => fails
           (cond [(< found key) (loop (+ middle 1) high)]
                 [(> found key) (loop low middle)]
                 [else middle])))))
(module+ main (search (vector 1 2) 3))
