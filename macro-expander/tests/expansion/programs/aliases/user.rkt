#lang racket/base
(require "short.rkt" (rename-in racket/base [vector-ref imported]))
(define (f v)
  (list (unsafe-vector-ref v 0)
        (ref v 1)
        (renamed v 2)
        (imported v 3)
        (mystery (ref v 4) (defined v 5))
        (map vector-ref v v)))
