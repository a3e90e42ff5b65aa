#lang racket/base
(require (for-template racket/base))
(provide twice)

(define (twice operand)
  #`(let ([value #,operand]) (+ value value)))
