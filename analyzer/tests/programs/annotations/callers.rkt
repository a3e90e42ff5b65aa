#lang racket/base
;; What a function's known callers do to its rows.
(provide broken-call third-or-error probe live)

(define (third-or-error v)
  (vector-ref v 2)) ; => beyond-scope
(define (broken-call)
  (third-or-error (vector 1 2)))

(define (always-too-far v i)
  (vector-ref v i)) ; => refuted
(module+ main
  (always-too-far (vector 1) 1))

(define (meant-to-fail v)
  (vector-ref v (vector-length v))) ; => beyond-scope
(define (probe v)
  (with-handlers ([exn:fail? exn-message])
    (meant-to-fail v)))

(define (dead-branch v wild?)
  (when wild?
    (vector-ref v -1))) ; => beyond-scope
(define (live v)
  (dead-branch v #f))
