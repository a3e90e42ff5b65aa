#lang racket/base
;; The guard stores another value than the one that it checked.
(provide (struct-out cursor) current)
(struct cursor (text position)
  #:guard (λ (text position name)
            (unless (and (exact-integer? position) (< -1 position (string-length text)))
              (error name "bad position"))
            (values text (+ position 1))))
(define (current c)
  (string-ref (cursor-text c) (cursor-position c))) ; => fails
(module+ main (current (cursor "a" 0)))
