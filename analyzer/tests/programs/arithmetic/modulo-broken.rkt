#lang racket/base
;; `remainder` takes the sign of its dividend.
(provide weekday)
(define names (vector 'mo 'tu 'we 'th 'fr 'sa 'su))
(define (weekday day)
  (vector-ref names (remainder day 7))) ; => fails
(module+ main (weekday -1))
