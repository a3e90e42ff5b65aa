#lang racket/base
(provide last-of-piece)
(define (last-of-piece s start end)
  (define piece (substring s start end))
  (and (< start end)
       (string-ref piece (- end start 1)))) ; => proved
