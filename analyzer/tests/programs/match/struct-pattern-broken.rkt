#lang racket/base
;; The pattern names the fields in the wrong order.
(require racket/match)
(provide run)
(struct span (start end))
(define (run)
  (match-define (span end start) (span 0 2))
  (string-ref "ab" start)) ; => fails
(module+ main (run))
