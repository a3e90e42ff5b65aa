#lang typed/racket/base
;; A table's type describes its values, but not a default.
(provide height name)

(: height (-> (Immutable-HashTable Symbol (Vector Real Real Real)) Real))
(define (height places)
  (define home (hash-ref places 'home #f))
  (if home (vector-ref home 2) 0)) ; => proved

(: name (-> (HashTable Symbol Byte) Any))
(define (name codes)
  (define code (hash-ref codes 'first (λ () 256)))
  (vector-ref (make-vector 256 0) code)) ; => fails

(module+ main (name (ann (hash) (HashTable Symbol Byte))))
