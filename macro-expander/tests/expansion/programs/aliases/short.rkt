#lang racket/base
(require (for-syntax racket/base))
(provide (all-defined-out))
(define-syntax-rule (unsafe-vector-ref . arguments) (vector-ref . arguments))
(define-syntax-rule (ref v i) (unsafe-vector-ref v i))
(define-syntax-rule (never-used v i x) (vector-set! v i x))
(define-syntax renamed (make-rename-transformer #'vector-ref))
(define defined vector-ref)
