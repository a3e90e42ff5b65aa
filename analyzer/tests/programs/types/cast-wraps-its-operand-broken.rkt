#lang typed/racket/base
;; Reads of the original vector are not.
(provide name)
(define (name [codes : (Vectorof Integer)])
  (define checked (cast codes (Vectorof Byte)))
  (define code (vector-ref codes 0))
  (vector-ref (make-vector 256 0) code)) ; => fails
(module+ main (name (vector 256)))
