#lang racket/base
(require racket/match)
(provide name)
(define names (make-vector 256))
(define (name message)
  (match message
    [(or (list 'key (? byte? code)) (list 'raw (? byte? code)))
     (vector-ref names code)])) ; => proved
