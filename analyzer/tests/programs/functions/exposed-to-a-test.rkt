#lang racket/base
;; The test takes another private function.
(module library racket/base
  (define (at i) (vector-ref (vector 'only) i)) ; => proved
  (define (start) (at 0)))
(module+ main
  (require rackunit)
  (require/expose (submod ".." library) (start))
  (start))
