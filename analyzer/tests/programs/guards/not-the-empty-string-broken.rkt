#lang racket/base
;; One that is not `eq?` to it need not.
(provide initial)
(define (initial s)
  (and (not (eq? s ""))
       (string-ref s 0))) ; => fails
(module+ main (initial (make-string 0)))
