#lang racket/base
;; The template's binder does not capture the argument, nor the user's binder the template's `if`.
(define-syntax-rule (either a b) (let ([t a]) (if t t b)))
(define (captures t if) (either #f t))
;; Only a use-site scope tells the two binders apart.
(define (use-site)
  (define-syntax-rule (identity misc) (λ (x) (let ([misc 'other]) x)))
  (identity x))
;; A defined name is the user's; a name that the template defines is private to each use.
(define-syntax-rule (define-counter name) (begin (define count 0) (define (name) count)))
(define-counter one)
(define-counter two)
(define count (one))
;; A later definition hides the language's name.
(define (size v) (vector-ref v 0))
(define (vector-ref v i) i)
(define (local) (let-syntax ([size (syntax-rules () [(_ v) (size (list v))])]) (size 1)))
