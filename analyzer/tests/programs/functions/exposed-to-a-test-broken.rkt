#lang racket/base
;; `require/expose` calls a private function.
(module library racket/base
  (define (at i) (vector-ref (vector 'only) i)) ; => fails
  (define (start) (at 0)))
(module+ main
  (require rackunit)
  (require/expose (submod ".." library) (at))
  (at 1))
