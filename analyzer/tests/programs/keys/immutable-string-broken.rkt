#lang racket/base
;; flags: --checks keys
;; `immutable?` may be true of the branch that is no table.
(provide look-up)

;; client: (look-up #t)
(define (look-up text?)
  (when (immutable? (if text? "text" (make-hash)))
    (hash-ref (hash) 'key))) ; => fails
