#lang racket/base
;; flags: --checks keys
;; Two keys that one table cannot tell apart are different keys in another.
(provide find)
(define (find a b)
  (when (hash-has-key? (hash a 1) b)
    (hash-ref (hash a 2) b) ; => proved
    (hash-ref (hasheq a 2) b))) ; => fails
(module+ main (find (list 1) (list 1)))
