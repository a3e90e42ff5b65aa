#lang racket/base
(provide terminator)
(define (terminator)
  (string-ref "ok\\n" 3)) ; => proved construction
