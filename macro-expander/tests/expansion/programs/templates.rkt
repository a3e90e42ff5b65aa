#lang racket/base
(require (for-syntax racket/base))
(provide guarded each-index through-helper)
(define (clamp i) (max i 0))
(define-syntax-rule (guarded v-expr i-expr)
  (let ([v v-expr] [i (clamp i-expr)])
    (and (< i (vector-length v)) (vector-ref v i))))
;; The body may assign the binder.
(define-syntax-rule (each-index i v body) (let ([i 0]) body (vector-ref v i)))
;; A hole cannot tell which clause of the private macro a real argument picks.
(define-syntax pick (syntax-rules () [(_ (a)) (vector-ref a 1)] [(_ a) (vector-ref a 2)]))
(define-syntax-rule (through-helper e) (pick e))
(define-syntax-rule (unused v) (vector-ref v 3))
(define-syntax-rule (all-uses-seen v) (vector-ref v 4))
(all-uses-seen (vector))
(define-syntax-rule (discard e) 0)
(discard (vector-ref (vector) 5))
(define-for-syntax (at-compile-time v) (vector-ref v 6))
'(vector-ref is data)
;; Its user may call the function that it defines.
(define-syntax-rule (define-getter name) (define (name i) (vector-ref #(1) i)))
