#lang racket/base
;; A subclass can replace the method that does the test.
(require racket/class)
(provide reader%)
(define reader%
  (class object%
    (super-new)
    (define/public (valid? v i) (< -1 i (vector-length v)))
    (define/public (peek v i)
      (and (valid? v i) (vector-ref v i))))) ; => fails
(module+ main
  (define careless% (class reader% (super-new) (define/override (valid? v i) #t)))
  (send (new careless%) peek (vector) 0))
