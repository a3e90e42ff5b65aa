#lang racket/base
(require (for-template racket/base))
(provide twice)
(define (twice stx) #`(+ #,stx #,stx))
