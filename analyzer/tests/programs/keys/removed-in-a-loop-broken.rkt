#lang racket/base
;; flags: --checks keys
;; The key is there on the first turn only.
(define (drain)
  (define table (make-hash '((a . 1))))
  (for ([turn 2])
    (hash-ref table 'a) ; => fails
    (hash-remove! table 'a)))
(module+ main (drain))
