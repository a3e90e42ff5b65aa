#lang racket/base
;; A handler leaves from the middle of the body, before the test at its end.
(provide peek)
(define (peek v i prepare)
  (let/ec return
    (with-handlers ([symbol? (λ (_) (return #f))])
      (prepare))
    (unless (< -1 i (vector-length v))
      (error 'peek "no such element")))
  (vector-ref v i)) ; => fails
(module+ main (peek (vector) 0 (λ () (raise 'stop))))
