#lang racket/base
(provide run)
(define (run)
  (bytes-ref (make-bytes 12) #o10)) ; => proved construction
