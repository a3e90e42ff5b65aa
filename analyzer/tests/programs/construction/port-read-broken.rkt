#lang racket/base
;; The count is of bytes read, so it is not a position.
(provide last-read)
(define (last-read in)
  (define buffer (make-bytes 2))
  (define count (read-bytes! buffer in))
  (and (not (eof-object? count)) (> count 0)
       (bytes-ref buffer count))) ; => fails
(module+ main (last-read (open-input-string "abc")))
