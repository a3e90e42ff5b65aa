#lang typed/racket/base #:with-refinements
;; flags: --checks bounds,refinements
;; The mask keeps the ninth bit.
(provide (all-defined-out))
(define-type Octet (Refine [b : Integer] (<= 0 b 255)))
(: times-two (-> Octet Octet))
(define (times-two b) ; => fails
  (define doubled (bitwise-and (* 2 b) 511))
  (if (= 0 (bitwise-and b 128)) doubled (bitwise-xor doubled 27)))
