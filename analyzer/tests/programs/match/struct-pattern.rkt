#lang racket/base
(require racket/match)
(provide run)
(struct span (start end))
(define (run)
  (match-define (span start end) (span 0 2))
  (string-ref "ab" start)) ; => proved
