#lang racket/base
(require racket/match)
(provide checks counts sums selects)
(define-syntax-rule (checks v i ...)
  (let ([w v]) (let () (vector-ref w i)) ... (vector-ref w 0)))
(define-syntax-rule (pack e ...) (vector e ...))
(define-syntax-rule (counts e ...) (vector-ref (pack e ...) 0))
(define-syntax-rule (sums v e ...) (let* ([n 0] [n (+ n e)] ...) (vector-ref v n)))
(define-syntax-rule (selects v pattern) (vector-ref v (match 1 [pattern 0] [_ 1])))
