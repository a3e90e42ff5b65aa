#lang racket/base
;; A guard checks every construction, even in other modules.
(provide (struct-out cursor) current)
(struct cursor (text position)
  #:guard (λ (text position name)
            (unless (and (exact-integer? position) (< -1 position (string-length text)))
              (error name "bad position"))
            (values text position)))
(define (current c)
  (string-ref (cursor-text c) (cursor-position c))) ; => proved struct-invariant
