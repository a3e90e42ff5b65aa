#lang racket/base
;; Only one alternative tests the value.
(require racket/match)
(provide name)
(define names (make-vector 256))
(define (name message)
  (match message
    [(or (list 'key (? byte? code)) (list 'raw code))
     (vector-ref names code)])) ; => fails
(module+ main (name '(raw 256)))
