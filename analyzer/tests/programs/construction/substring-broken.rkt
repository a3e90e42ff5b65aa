#lang racket/base
;; The piece is shorter than its end position.
(provide last-of-piece)
(define (last-of-piece s start end)
  (define piece (substring s start end))
  (and (< start end)
       (string-ref piece (- end 1)))) ; => fails
(module+ main (last-of-piece "abcd" 1 3))
