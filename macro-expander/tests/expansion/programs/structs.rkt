#lang racket/base
(provide (struct-out point))
(struct point (x [y #:mutable]) #:transparent)
(struct hidden point (z) #:guard (λ (x y z name) (values x y z)) #:constructor-name new-hidden)
(define-struct old (a) #:property prop:procedure (λ (self) 0))
(define (move p point-x) (struct-copy point p [y point-x]))
(define (make) (set-point-y! (new-hidden 1 2 3) (old-a (make-old 1))))
