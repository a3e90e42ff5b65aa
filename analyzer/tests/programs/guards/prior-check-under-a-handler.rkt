#lang racket/base
;; Facts from before a handler hold inside it.
(provide touch!)
(define (touch! v i)
  (vector-ref v i)
  (with-handlers ([symbol? void])
    (vector-set! v i 'seen))) ; => proved prior-check
