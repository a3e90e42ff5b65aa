#lang typed/racket/base #:with-refinements
;; flags: --checks bounds,refinements
;; §2.2: doubling in the field of 256 elements gives a byte.
(provide (all-defined-out))
(define-type Octet (Refine [b : Integer] (<= 0 b 255)))
(: times-two (-> Octet Octet))
(define (times-two b) ; => proved
  (define doubled (bitwise-and (* 2 b) 255))
  (if (= 0 (bitwise-and b 128)) doubled (bitwise-xor doubled 27)))
