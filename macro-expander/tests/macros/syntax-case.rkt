#lang racket/base
(require (for-syntax racket/base racket/syntax syntax/stx))

(define-syntax (classify stx)
  (syntax-case stx ()
    [(_ x) (identifier? #'x) #''name]
    [(_ x) (exact-nonnegative-integer? (syntax-e #'x)) #''natural]
    [(_ x) (eqv? (syntax-property #'x 'paren-shape) #\[) #''square]
    [(_ x) (syntax/loc stx 'other)]))
(list (classify a) (classify 1) (classify -1) (classify [a]) (classify (a))) ; => '(name natural other square other)

(define-syntax (reversed stx)
  (syntax-case stx ()
    [(_ e ...)
     (with-syntax* ([(t ...) (generate-temporaries #'(e ...))]
                    [(r ...) (reverse (syntax->list #'(t ...)))])
       #'(let ([t e] ...) (list r ...)))]))
(reversed 1 2 3) ; => '(3 2 1)

(define-syntax (define-pair stx)
  (syntax-case stx ()
    [(_ name a b)
     (let ()
       (define/with-syntax left (format-id #'name "~a-left" #'name))
       (define right (datum->syntax #'name (string->symbol (format "~a-~a" (syntax-e #'name) 2))))
       #`(begin (define left a) (define #,right b)))]))
(define-pair p 1 2)
(list p-left p-2) ; => '(1 2)

(define-syntax (with-it stx)
  (syntax-case stx ()
    [(_ value body) #`(let ([#,(datum->syntax stx 'it) value]) body)]))
(let ([it 0]) (with-it 5 it)) ; => 5

(define-syntax (introduced stx) (syntax-local-introduce #'it))
(define it 'module)
(introduced) ; => 'module

(define-syntax (spliced stx)
  (syntax-case stx ()
    [(_ x ...) #`'(#,@(stx-cdr #'(x ...)) (x #,(+ 1 2)) ... . #,(stx-car #'(x ...)))]))
(spliced a b) ; => '(b (a 3) (b 3) . a)

(let-syntax ([size (λ (stx) (datum->syntax stx (length (syntax->list stx))))]) (size 1 2)) ; => 3

(define-syntax (by-spelling stx)
  (syntax-case* stx (to) (λ (a b) (eq? (syntax-e a) (syntax-e b)))
    [(_ to) #''matched]
    [_ #''missed]))
(let ([to 1]) (list (by-spelling to) (by-spelling from))) ; => '(matched missed)

(define-syntax (compare stx)
  (syntax-case stx ()
    [(_ x) #`'(#,(free-identifier=? #'x #'list) #,(bound-identifier=? #'x #'list))]))
(list (compare list) (let ([list 1]) (compare list))) ; => '((#t #f) (#f #f))

(define-syntax (shadowed stx)
  (syntax-case stx ()
    [(_ x) (let ([x 1]) #''x)]))
(shadowed 5) ; => 'x

(define-syntax (place stx)
  (if (eq? (syntax-local-context) 'expression) #''expression #''elsewhere))
(list (place) (let () (place))) ; => '(expression elsewhere)
