#lang racket/base
;; An instance that is made here has no handlers.
(provide first-slot (struct-out tag))
(struct tag (name))
(define (first-slot source)
  (define i 0)
  (tag-name (tag 0))
  (vector-ref (vector 'only) i) ; => proved
  (set! i 1))
