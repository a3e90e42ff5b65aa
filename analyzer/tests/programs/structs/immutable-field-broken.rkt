#lang racket/base
;; A mutable one may change in between.
(provide (struct-out page) title)
(struct page (text) #:mutable)
(define (title p notify)
  (when (> (string-length (page-text p)) 0)
    (notify p)
    (string-ref (page-text p) 0))) ; => fails
(module+ main (title (page "a") (λ (p) (set-page-text! p ""))))
