#lang racket/base
;; flags: --checks keys
;; An immutable table keeps its keys whatever runs.
(provide (all-defined-out))

(define sizes #hash((small . 1) ("large" . 3)))
(define layers (hasheq 'inner (hasheq 'depth 2)))

(define (literal-keys big?)
  (hash-ref sizes (if big? "large" 'small))) ; => proved

(define (missing)
  (hash-ref sizes "small")) ; => refuted

(define (inner)
  (hash-ref (hash-ref layers 'inner) 'depth)) ; => proved

(define (after-set table key other)
  (define larger (hash-set table key 0))
  (other)
  (hash-ref larger key)) ; => proved

(define (after-removal table key other)
  (hash-ref (hash-remove (hash-set table key 0) other) key)) ; => fails

(define (own-keys table)
  (when (immutable? table)
    (for ([(key value) (in-hash table)])
      (display (hash-ref table key))))) ; => proved

(define (any-key table key)
  (hash-ref table key)) ; => needs-annotation

(module+ main (after-removal (hash) 'a 'a))
