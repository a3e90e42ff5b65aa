#lang racket/base
;; What a signature's type says of one call, with each name meaning what types/base.rs makes it mean.

(require racket/list
         racket/match
         "arguments.rkt"
         "kinds.rkt")

(provide has-type? cases-of accepts? case-holds? takes-function? never-returns?)

(define (between? x least most) (and (exact-integer? x) (<= least x most)))

;; Whether the value meets everything that the checker concludes from the type.
(define (has-type? x type [scope (hasheq)])
  (define (has? x type) (has-type? x type scope))
  (match type
    ['Any #t]
    ['Nothing #f]
    [(or 'False #f) (not x)]
    ['True (eq? x #t)]
    ['Boolean (boolean? x)]
    ['Byte (between? x 0 255)]
    ['Index (between? x 0 (sub1 (expt 2 58)))]
    ['Fixnum (between? x (- (expt 2 60)) (sub1 (expt 2 60)))]
    ['Natural (exact-nonnegative-integer? x)]
    ['Positive-Integer (exact-positive-integer? x)]
    ['Real (real? x)]
    ['Number (number? x)]
    ['Flonum (flonum? x)]
    ['Exact-Rational (exact-real? x)]
    ['Exact-Number (kind-in? x 'integer 'fraction 'complex)]
    ['Finite (kind-in? x 'integer 'fraction 'float)]
    ['Whole (kind-in? x 'integer 'float)]
    [(? (λ (name) (hash-has-key? kind-names name))) (eq? (kind x) (hash-ref kind-names type))]
    [(? symbol?) (and (memv x (hash-ref scope type)) #t)]
    [`(U ,types ...) (ormap (λ (type) (has? x type)) types)]
    [`(Pairof ,a ,d) (and (pair? x) (has? (car x) a) (has? (cdr x) d))]
    [`(Listof ,element) (and (list? x) (andmap (λ (x) (has? x element)) x))]
    [`(Vectorof ,element) (and (vector? x) (has? (vector->list x) `(Listof ,element)))]
    [`(Refine [,name : ,base] ,formula) (and (has? x base) (value formula (hash-set scope name x)))]
    [`(-> ,parameters ... ,_)
     (or (not (spy? x))
         (for/and ([arguments (spy-calls x)])
           (and (= (length arguments) (length parameters)) (andmap has? arguments parameters))))]))

(define kind-names
  (hasheq 'Integer 'integer 'NaN 'nan 'Inexact-Complex 'complex 'Null 'null 'Void 'void 'EOF 'eof
          'Char 'char 'Symbol 'symbol 'String 'string 'Bytes 'bytes 'VectorTop 'vector
          'FlVector 'flvector 'FxVector 'fxvector 'ExtFlVector 'extflvector
          'Homogeneous 'homogeneous 'Opaque 'instance))

;; Whether the value meets what the checker concludes when a predicate for the type says no. Some
;; types cover only part of a kind, and lacking them says nothing of that kind.
(define (lacks-type? x type)
  (match type
    [(or 'Homogeneous 'Opaque 'Inexact-Complex) #t]
    [(or 'Finite 'Exact-Number) (not (exact-real? x))]
    ['Whole (not (exact-integer? x))]
    [`(U ,types ...) (andmap (λ (type) (lacks-type? x type)) types)]
    [_ (not (has-type? x type))]))

(define operators
  (hasheq '+ + '- - '* * '< < '<= <= '= = '>= >= '> > 'max max 'arithmetic-shift arithmetic-shift 'len length-of 'length length 'not not))

(define (value formula scope)
  (define (of formula) (value formula scope))
  (match formula
    [(? number?) formula]
    [(? symbol?) (hash-ref scope formula)]
    [`(: ,term ,type) (has-type? (of term) type scope)]
    [`(! ,term ,type) (lacks-type? (of term) type)]
    [`(and ,parts ...) (andmap of parts)]
    [`(or ,parts ...) (ormap of parts)]
    [`(if ,test ,then ,otherwise) (of (if (of test) then otherwise))]
    [`(when ,test ,then) (or (not (of test)) (of then))]
    [`(,operator ,operands ...) (apply (hash-ref operators operator) (map of operands))]))

;; One case of a function type. A parameter is a name, or #f, with a type.
(struct signature (variables parameters rest result predicate))

;; The empty list for a constant.
(define (cases-of type [variables '()])
  (define (parse parameters result predicate)
    (define named (map (match-lambda [`(,name : ,type) (cons name type)] [type (cons #f type)])
                       parameters))
    (list (match named
            [(list fixed ... (cons _ rest) (cons _ '*))
             (signature variables fixed rest result predicate)]
            [_ (signature variables named #f result predicate)])))
  (match type
    [`(All ,variables ,type) (cases-of type variables)]
    [`(case-> ,types ...) (append-map (λ (type) (cases-of type variables)) types)]
    [`(-> ,parameter ,result : ,predicate) (parse (list parameter) result predicate)]
    [`(-> ((,name : ,type) ,more ...) ,result) (parse `((,name : ,type) ,@more) result #f)]
    [`(-> ,parameters ... ,result) (parse parameters result #f)]
    [_ '()]))

(define (accepts? case count)
  ((if (signature-rest case) >= =) count (length (signature-parameters case))))

(define (never-returns? case) (eq? (signature-result case) 'Nothing))

(define (takes-function? case)
  (ormap (match-lambda [(list* _ '-> _) #t] [_ #f]) (signature-parameters case)))

(define (case-holds? case arguments results)
  (match-define (signature variables parameters rest result predicate) case)
  (define types (append (map cdr parameters)
                        (make-list (- (length arguments) (length parameters)) rest)))
  ;; A type variable stands for the values that came in under it.
  (define (sources variable)
    (append* (for/list ([type types] [x arguments])
               (cond [(eq? type variable) (list x)]
                     [(and (equal? type `(Listof ,variable)) (list? x)) x]
                     [(and (equal? type `(Vectorof ,variable)) (vector? x)) (vector->list x)]
                     [else '()]))))
  (define scope
    (make-immutable-hasheq
     (append (for/list ([variable variables]) (cons variable (sources variable)))
             (for/list ([parameter parameters] [x arguments]) (cons (car parameter) x)))))
  (define (has? x type) (has-type? x type scope))
  (and (andmap has? arguments types)
       (match* (result results)
         [('Any _) #t]
         [(`(Values ,types ...) _) (and (= (length types) (length results))
                                        (andmap has? results types))]
         [(_ (list x)) (has? x result)]
         [(_ _) #f])
       (or (not predicate) ((if (first results) has? lacks-type?) (first arguments) predicate))))
