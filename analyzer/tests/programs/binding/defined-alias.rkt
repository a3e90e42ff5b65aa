#lang racket/base
(provide run)
(define at string-ref)
(define (run)
  (at "ab" 1)) ; => proved
