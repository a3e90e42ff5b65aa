#lang racket/base
(provide last-read)
(define (last-read in)
  (define buffer (make-bytes 2))
  (define count (read-bytes! buffer in))
  (and (not (eof-object? count)) (> count 0)
       (bytes-ref buffer (- count 1)))) ; => proved
