#lang racket/base
(require racket/match racket/performance-hint racket/stxparam
         (for-syntax racket/base syntax/transformer))

(define stored 1)
(define-syntax alias (make-rename-transformer #'stored))
(define-syntax view (make-variable-like-transformer #'(+ stored 10) #'list))
(define-syntax logged
  (make-set!-transformer
   (λ (stx) (syntax-case stx (set!) [(set! _ v) #'(list 'set v)] [_ #''get]))))
(begin (set! alias 2) (list alias stored view (set! view 3) logged (set! logged 4))) ; => '(2 2 12 (3) get (set 4))

(define-syntaxes (first-of second-of)
  (let ([picker (λ (index) (λ (stx) (list-ref (syntax->list stx) index)))])
    (values (picker 1) (picker 2))))
(list (first-of 1 2) (second-of 1 2)) ; => '(1 2)

(define-match-expander same (syntax-rules () [(_ p) p]) (make-rename-transformer #'list))
(list (match 1 [(same x) x]) (same 1 2)) ; => '(1 (1 2))

(define-sequence-syntax in-once
  (λ () #'list)
  (λ (stx)
    (syntax-case stx ()
      [[(x) (_ e)] #'[(x) (:do-in ([(x) e]) #t () #t () #t #f ())]]
      [_ #f])))
(list (in-once 1) (for/fold ([sum 1]) ([x (in-once 2)]) (+ sum x))) ; => '((1) 3)

(define-inline (twice x) (+ x x))
(twice 2) ; => 4

(define-syntax-parameter current (λ (stx) #''default))
(define-syntax-rule (read-current) current)
(list (read-current) (syntax-parameterize ([current (λ (stx) #''inner)]) (read-current))) ; => '(default inner)

(begin-for-syntax (struct group (members)))
(define-syntax colours (group (list #'red #'green)))
(define-syntax (members stx)
  (define value (syntax-local-value (cadr (syntax->list stx)) (λ () #f)))
  (if (group? value) #`'#,(group-members value) #''none))
(list (members colours) (members stored) (members twice-as-macro)) ; => '((red green) none none)
(define-syntax-rule (twice-as-macro x) (+ x x))
