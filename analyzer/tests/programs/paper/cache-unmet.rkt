#lang typed/racket/base #:with-refinements
;; flags: --checks bounds,refinements
;; Another thread may replace the cache after the test.
(require "safe-ref.rkt")
(provide (all-defined-out))
(define cache : (Vectorof Integer) (make-vector 8 0))
(define (replace-cache! [v : (Vectorof Integer)]) (set! cache v))
(: cached (-> Natural Integer))
(define (cached n)
  (define now cache)
  (if (< n (vector-length now))
      (safe-ref cache n) ; => fails
      0))
