#lang racket/base
(require syntax/parse/define (for-syntax racket/base))

(define-syntax-parser classify
  #:literals (else)
  #:datum-literals (to)
  [(_ else) #''else]
  [(_ to) #''to]
  [(_ _:id) #''name]
  [(_ _:nat) #''natural]
  [(_ (~or _:str _:char)) #''text]
  [(_ (~and (~not (_ _)) (x ...+))) #''list]
  [(_ _:expr) #''expression]
  [(_ _:keyword) #''keyword])
(list (classify else) (classify to) (classify a) (classify 1) (classify -1)) ; => '(else to name natural expression)
(list (classify "s") (classify (1)) (classify (1 2)) (classify ()) (classify #:k)) ; => '(text list expression expression keyword)
(let ([else 1] [to 2]) (list (classify else) (classify to))) ; => '(name to)

(define-syntax-parse-rule (options (~alt (~once (~seq #:a a))
                                         (~optional (~seq #:b b) #:defaults ([b #'none]))
                                         (~optional (~seq #:c c))
                                         other:id) ...)
  '(a b (~? c) (~? (~@ c c) absent) other ...))
(options x #:a 1 y) ; => '(1 none absent x y)
(options #:c 3 #:b 2 #:a 1) ; => '(1 2 3 3 3)

(define-simple-macro (greedy a:nat ... b:nat c ... . tail) '((a ...) b (c ...) tail))
(greedy 1 2 3 x 4 . y) ; => '((1 2) 3 (x 4) y)

(define-simple-macro (either (~or* n:nat name:id) ...) '((~? n 0) ...))
(either 1 a 2) ; => '(1 0 2)

(define-simple-macro (sorted (~or n:nat name:id) ...) '(n ... name ...))
(sorted a 1 b 2) ; => '(1 2 a b)

(begin-for-syntax
  (define-syntax-class binding
    #:description "a binding"
    (pattern [name:id value:expr])
    (pattern name:id #:with value #'0))
  (define-splicing-syntax-class (range limit)
    #:attributes (low high)
    (pattern (~seq low:nat #:to high:nat) #:when (< (syntax-e #'high) limit))
    (pattern low:nat #:attr high #'low))
  (define-syntax-class tree
    #:attributes ([leaf 1])
    (pattern (branch:tree ...) #:with (leaf ...) #'(branch.leaf ... ...))
    (pattern x #:with (leaf ...) #'(x)))
  (define-syntax-class committed
    (pattern (#:k ~! _:id))
    (pattern (_ _))))

(define-simple-macro (bind (b:binding ...) body) (let ([b.name b.value] ...) body))
(bind (x [y 2]) (list x y)) ; => '(0 2)

(define-syntax-parser ranges
  [(_ r ...) #:declare r (range 10) #''((r.low r.high) ...)]
  [_ #''rejected])
(list (ranges 1 #:to 2 3) (ranges 1 #:to 20)) ; => '(((1 2) (3 3)) rejected)

(define-simple-macro (leaves :tree) '(leaf ...))
(leaves (1 (2 3) ((4)))) ; => '(1 2 3 4)

(define-syntax-parser cut
  [(_ _:committed) #''class]
  [_ #''fallback])
(list (cut (#:k a)) (cut (#:k 1)) (cut (1 1))) ; => '(class fallback class)

(define-syntax (checked stx)
  (syntax-parse stx
    [(_ x:id ...)
     #:fail-when (check-duplicate-identifier (attribute x)) "duplicate"
     #:do [(define count (length (attribute x)))]
     #:with n count
     #''(n x ...)]
    [(_ (~optional (~and #:flag flag)) ~rest rest)
     #`'(#,(and (attribute flag) #t) #,(length (syntax->list this-syntax)) . rest)]))
(list (checked a b) (checked a a) (checked #:flag 1)) ; => '((2 a b) (#f 3 a a) (#t 3 1))

(define-syntax-parser backtracks
  [(_ a ... b ...) #:when (= (length (attribute a)) (length (attribute b))) #''((a b) ...)])
(backtracks 1 2 3 4) ; => '((1 3) (2 4))

(define-simple-macro (both (~and (~seq (~seq k v) ...) (~seq all ...))) '(k ... all ...))
(both 1 2 3 4) ; => '(1 3 1 2 3 4)
