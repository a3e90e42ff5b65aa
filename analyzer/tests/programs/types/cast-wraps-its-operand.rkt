#lang typed/racket/base
;; What is read through a cast has been checked.
(provide name)
(define (name [codes : (Vectorof Integer)])
  (define checked (cast codes (Vectorof Byte)))
  (define code (vector-ref checked 0))
  (vector-ref (make-vector 256 0) code)) ; => proved
