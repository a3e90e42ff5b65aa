#lang racket/base
(require (for-syntax racket/base))

(define-syntax-rule (flatten-rows (cell ...) ...) '(cell ... ...))
(flatten-rows (1 2) () (3)) ; => '(1 2 3)

(define-syntax-rule (cross (a ...) (b ...) ...) '(((a b) ...) ...))
(cross (1 2) (3 4) (5 6)) ; => '(((1 3) (2 4)) ((1 5) (2 6)))

(define-syntax-rule (ends first middle ... last . tail) '(last (middle ...) first tail))
(ends 1 2 3 4 . 5) ; => '(4 (2 3) 1 5)
(ends 1 2) ; => '(2 () 1 ())

(define-syntax-rule (rest-of _ . rest) '(0 . rest))
(rest-of 1 2 3) ; => '(0 2 3)
(rest-of 1 . 2) ; => '(0 . 2)

(define-syntax shape
  (syntax-rules (else)
    [(_ else) 'literal]
    [(_ #(x ...)) '#(x ... end)]
    [(_ 1) 'one]
    [(_ "s") 'string]
    [(_ #:k) 'keyword]
    [(_ ()) 'empty]
    [(_ (x ... . tail)) '(tail x ...)]))
(list (shape else) (let ([else 1]) (shape else))) ; => '(literal (else))
(list (shape #(1 2)) (shape 1) (shape 2) (shape "s") (shape #:k) (shape ())) ; => '(#(1 2 end) one (2) string keyword empty)

(define-syntax-rule (define-lister name prefix)
  (define-syntax-rule (name item (... ...)) '(prefix item (... ...))))
(define-lister tagged item)
(tagged 1 2) ; => '(item 1 2)

(define-syntax dots (syntax-rules (...) [(_ (... ...)) 'dots] [(_ x ...) '(x ...)]))
(list (dots ...) (dots 1 2)) ; => '(dots (1 2))

(define-syntax-rule (escaped x) '(... (x ...)))
(escaped 1) ; => '(1 ...)

(define-syntax-rule (interleave (a b) ...) '((~@ b a) ...))
(interleave (1 2) (3 4)) ; => '(2 1 4 3)

(define-syntax-rule (swap! a b) (let ([saved a]) (set! a b) (set! b saved)))
(let ([saved 1] [other 2]) (swap! saved other) (list saved other)) ; => '(2 1)

(define-syntax count
  (syntax-rules ()
    [(_) 0]
    [(_ x y ...) (+ 1 (count y ...))]))
(count a b c) ; => 3

(define-syntax cell
  (syntax-id-rules (set!)
    [(set! _ value) '(assigned value)]
    [(_ operand ...) '(called operand ...)]
    [_ 'read]))
(list cell (cell 1) (set! cell 2)) ; => '(read (called 1) (assigned 2))

(let ([x 1])
  (let-syntax ([outer (syntax-rules () [(_) x])])
    (let ([x 2]) (list x (outer))))) ; => '(2 1)
