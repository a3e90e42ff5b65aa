#lang racket/base
;; A transparent instance gives away its constructor.
(provide origin height)
(struct point (coordinates) #:transparent)
(define (origin) (point (vector 0 0)))
(define (height p)
  (vector-ref (point-coordinates p) 1)) ; => fails
(module+ main
  (define-values (type _) (struct-info (origin)))
  (height ((struct-type-make-constructor type) (vector))))
