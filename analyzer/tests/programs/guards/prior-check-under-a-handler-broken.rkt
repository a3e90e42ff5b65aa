#lang racket/base
;; Facts from inside it do not hold afterwards.
(provide touch!)
(define (touch! v i)
  (with-handlers ([exn:fail? void]) (vector-ref v i))
  (with-handlers ([symbol? void])
    (vector-set! v i 'seen))) ; => fails
(module+ main (touch! (vector) 0))
