#lang racket/base
;; A declared result is about the default as it was when the call began.
(provide run)

;; client: (run)
(define (run)
  (define limit 10)
  ;; fencepost: type (-> ([n : Any]) (Refine [r : Natural] (< r n)))
  (define (below [n limit])
    (set! limit 1)
    (- n 1))
  (vector-ref (vector 0) (below))) ; => fails
