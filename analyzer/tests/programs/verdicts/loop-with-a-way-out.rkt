#lang racket/base
;; Each loop would fail on its last turn, but may be left before then.
(require racket/class racket/generator)
(provide by-method by-yield by-exit by-callback)
(define (by-method v visitor)
  (for ([i (in-range (+ (vector-length v) 1))])
    (send visitor visit (vector-ref v i)))) ; => beyond-scope
(define (by-yield v)
  (for ([i (in-range (+ (vector-length v) 1))])
    (yield (vector-ref v i)))) ; => beyond-scope
(define (by-exit v)
  (for ([i (in-range (+ (vector-length v) 1))])
    (unless (vector-ref v i) (exit 0)))) ; => beyond-scope
(define (by-callback v missing)
  (for ([i (in-range (+ (vector-length v) 1))])
    (hash-ref #hash((a . 1)) (vector-ref v i) missing))) ; => beyond-scope
