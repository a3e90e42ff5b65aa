#lang racket/base
;; Reading an immutable field twice gives one value.
(provide (struct-out page) title)
(struct page (text))
(define (title p notify)
  (when (> (string-length (page-text p)) 0)
    (notify p)
    (string-ref (page-text p) 0))) ; => proved guard
