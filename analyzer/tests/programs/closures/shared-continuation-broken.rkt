#lang racket/base
;; One branch reaches it untested.
(provide run)
(define (run v quick?)
  (define (finish) (vector-ref v 0)) ; => fails
  (cond [(> (vector-length v) 5) (finish)]
        [quick? (finish)]
        [else #f]))
(module+ main (run (vector) #t))
