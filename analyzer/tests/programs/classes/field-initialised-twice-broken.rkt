#lang racket/base
;; A private field is assigned again if its initialiser returns twice.
(require racket/class)
(provide getter)
(define (getter choose register)
  (new (class object% (super-new)
    (define i (choose))
    (when (< -1 i 1)
      (register (λ () (vector-ref '#(a) i))))))) ; => fails
(module+ main
  (define again #f)
  (define get #f)
  (let ()
    (getter (λ () (let/cc k (set! again k) 0)) (λ (g) (set! get g)))
    (let ([k again]) (set! again #f) (if k (k 5) (get)))))
