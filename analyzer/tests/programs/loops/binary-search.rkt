#lang racket/base
(provide search)
(define (search v key)
  (let loop ([low 0] [high (vector-length v)])
    (and (< low high)
         (let* ([middle (quotient (+ low high) 2)]
                [found (vector-ref v middle)]) ; => proved
           (cond [(< found key) (loop (+ middle 1) high)]
                 [(> found key) (loop low middle)]
                 [else middle])))))
