#lang racket/base
;; An access that a handler waits for is no bug.
(provide probe)
(define (probe)
  (with-handlers ([exn:fail? exn-message])
    (vector-ref (vector) 0))) ; => beyond-scope
