#lang racket
(define counter%
  (class* object% ()
    (init-field size)
    (init [start 0])
    (field [cells (make-vector size start)])
    (inherit-field inherited)
    (super-new [name 'counter])
    (define scratch (make-vector 4))
    (public [peek look])
    (define (peek i) (vector-ref cells i))
    (define/override (reset #:to to) (super reset to) (inner (clear) reset))
    (define/private (clear) (send this fill! #:from scratch))))
(send* (new counter% [size 2]) (look 1) (reset #:to 0))
