#lang racket/base
;; What the checker concludes from each rule (check/arithmetic.rs, compare.rs, primitive.rs and
;; contracts.rs), as a test of one call that returned.

(require racket/contract
         racket/list
         racket/match
         racket/sequence
         "arguments.rkt"
         "kinds.rkt")

(provide drawn? rule-holds? unchecked-result)

(define-syntax-rule (implies premise conclusion) (or (not premise) conclusion))

(define (shift x by) (floor (* x (expt 2 (max by -2000)))))

(define operators
  (hasheq '+ + '- - '* * 'min min 'max max 'abs (λ (a _) (abs a))
          'quotient (λ (a b) (truncate (/ a b)))
          'remainder (λ (a b) (- a (* b (truncate (/ a b)))))
          'modulo (λ (a b) (- a (* b (floor (/ a b)))))
          'bitwise-and bitwise-and 'bitwise-ior bitwise-ior 'bitwise-xor bitwise-xor
          'arithmetic-shift shift))

(define comparisons (hasheq '< < '<= <= '= = '>= >= '> >))

(define (operator? name) (hash-has-key? operators name))
(define (comparison? name) (hash-has-key? comparisons name))

;; The mathematical result of a rule on exact integers.
(define (ideal rule operands)
  (match* (rule operands)
    [('(shift-right) (list x by)) (shift x (- by))]
    [('(bit-not) (list x)) (- -1 x)]
    [('(bit-field) (list x start end)) (modulo (shift x (- start)) (shift 1 (- end start)))]
    [('(bit-set) (list x bit)) (odd? (shift x (- bit)))]
    [((list (? comparison? name)) _) (apply (hash-ref comparisons name) operands)]
    [('(abs) (list x)) (abs x)]
    [('(-) (list x)) (- x)]
    [((list name) '()) ((hash-ref operators name))]
    [((list name) (cons x more)) (foldl (λ (b a) ((hash-ref operators name) a b)) x more)]))

;; The result that the checker expects of an unchecked fixnum operation, in a list. The list is
;; empty where it expects nothing.
(define (unchecked-result rule operands)
  (define defined?
    (and (andmap fixnum? operands)
         (match* (rule operands)
           [((list (or 'quotient 'remainder 'modulo)) (list _ divisor)) (not (zero? divisor))]
           [((list (or 'arithmetic-shift 'shift-right)) (list _ by)) (<= 0 by 60)]
           ;; A partial result that overflows puts the call outside the primitive's domain.
           [((list (or '+ '- '*)) (list leading ..2 _)) (pair? (unchecked-result rule leading))]
           [(_ _) #t])))
  (filter (λ (x) (or (fixnum? x) (boolean? x))) (if defined? (list (ideal rule operands)) '())))

(define (binary-holds? name a b r)
  (define (some? . kinds) (or (apply kind-in? a kinds) (apply kind-in? b kinds)))
  (define (exact-only-if-operands-are?)
    (implies (exact-real? r)
             (and (not (some? 'float 'nan))
                  (= r ((hash-ref operators name) (number-of a) (number-of b))))))
  (cond
    [(and (exact-integer? a) (exact-integer? b)) (eqv? r ((hash-ref operators name) a b))]
    [(and (kind-in? r 'complex) (not (some? 'complex))) #f]
    [else
     (case name
       [(+ -) (and (exact-only-if-operands-are?)
                   (implies (exact-integer? a) (eq? (kind r) (kind b)))
                   (implies (exact-integer? b) (eq? (kind r) (kind a))))]
       [(abs) (and (exact-only-if-operands-are?) (eq? (kind r) (kind a)))]
       [(min max) (exact-only-if-operands-are?)]
       [(*) (or (eqv? a 0) (eqv? b 0) (not (some? 'integer 'float 'nan))
                (exact-only-if-operands-are?))]
       [(quotient remainder modulo)
        (and (not (eqv? b 0))
             (implies (exact-integer? r)
                      (and (zero? r) (implies (exact-integer? b) (= (abs b) 1)))))])]))

(define (operation-holds? name function operands r)
  (match operands
    [(? (λ (xs) (andmap exact-integer? xs))) (eqv? r (ideal (list name) operands))]
    [(list x) (case name [(abs) (binary-holds? name x x r)] [(-) (binary-holds? name 0 x r)]
                [else (eqv? r x)])]
    [(list a b) (binary-holds? name a b r)]
    [(list leading ... b) (binary-holds? name (apply function leading) b r)]))

(define (comparison-holds? name operands true?)
  (define links (map cons (drop-right operands 1) (rest operands)))
  (define (holds? link)
    (define numbers (list (number-of (car link)) (number-of (cdr link))))
    (and (andmap values numbers) (apply (hash-ref comparisons name) numbers)))
  (define (may-fail? link)
    (or (not (holds? link)) (kind-in? (car link) 'complex) (kind-in? (cdr link) 'complex)))
  (if true? (andmap holds? links) (ormap may-fail? links)))

(define (rounding-holds? direction x r)
  (define-values (real whole) (values (number-of x) (number-of r)))
  (and (implies (exact-real? x) (exact-integer? r))
       (or (not real)
           (and (integer? whole)
                (< (- whole 1) real (+ whole 1))
                (case direction
                  [(down) (<= whole real)]
                  [(up) (>= whole real)]
                  [(toward-zero) (<= (abs whole) (abs real))]
                  [(nearest) #t])))))

(define (sameness-holds? name a b true?)
  (define simple?
    (and (kind-in? a 'integer 'char 'symbol 'true 'false 'null 'void 'eof)
         (implies (and (eq? name 'eq) (exact-integer? a)) (fixnum? a))))
  (if true?
      (and (eq? (kind a) (kind b))
           (implies (kind-in? a 'integer 'char 'symbol) (eqv? a b))
           (eqv? (length-of a) (length-of b)))
      (not (and simple? (equal? a b)))))

(define (contract-holds? combinator parts made)
  (define (passes? contract x)
    (if (contract? contract) (contract-first-order-passes? contract x) (eqv? contract x)))
  (define (compares? name x bound) (and (real? x) (comparison-holds? name (list x bound) #t)))
  (define (expected? x)
    (match* (combinator parts)
      [('and _) (andmap (λ (part) (passes? part x)) parts)]
      [('or _) (ormap (λ (part) (passes? part x)) parts)]
      [((? comparison?) (list bound)) (compares? combinator x bound)]
      [((or 'between 'integer-in) (list least most))
       (and (if (eq? combinator 'between) (real? x) (exact-integer? x))
            (implies least (compares? '>= x least))
            (implies most (compares? '<= x most)))]
      [('vector _) (and (vector? x) (= (vector-length x) (length parts)))]
      [('vectorof _) (vector? x)]
      [('immutable-vectorof _) (and (vector? x) (immutable? x))]
      [('listof (list part)) (and (list? x) (andmap (λ (item) (passes? part item)) x))]
      [('non-empty-listof (list part))
       (and (pair? x) (list? x) (andmap (λ (item) (passes? part item)) x))]
      [('non-empty-listof _) (and (list? x) (pair? x))]
      [('list _) (and (list? x) (= (length x) (length parts)))]
      [('named (list _ part)) (passes? part x)]
      [('not (list part)) (not (passes? part x))]
      [('hash _) (hash? x)]
      [('box _) (box? x)]
      [('cons (list a d)) (and (pair? x) (passes? a (car x)) (passes? d (cdr x)))]))
  (for/and ([x (append parts (map random-like parts) (list (random-value) (random-value)))])
    ;; A spy's answer may change from one call to the next.
    (or (ormap spy? parts)
        (implies (with-handlers ([exn:fail? (λ (_) #f)]) (passes? made x)) (expected? x)))))

(define (elements holder)
  (cond [(pair? holder) (cons (car holder) (if (pair? (cdr holder)) (elements (cdr holder)) '()))]
        [else (list (unbox holder))]))

;; Whether each member of the value, if it is a list, is a member of one of the sources.
(define (drawn? value . sources)
  (define (members xs) (if (pair? xs) (elements xs) '()))
  (andmap (λ (x) (memv x (append-map members sources))) (members value)))

(define (rule-holds? rule function arguments results)
  (define r (and (pair? results) (first results)))
  (match* (rule arguments)
    [('() _) #t]
    [((list* (or 'read 'write) container _) (list* v i _))
     (and (if (eq? container 'vector*) (and (vector? v) (not (impersonator? v))) (eq? (kind v) container))
          (exact-integer? i)
          (< -1 i (length-of v)))]
    [((or '(len) (list 'unchecked-length _)) (list v)) (eqv? r (length-of v))]
    [('(length) (list xs)) (eqv? r (length xs))]
    [('(enumerate) _) (eqv? (length-of r) (length arguments))]
    [('(append) _) (eqv? (length-of r) (apply + (map length-of arguments)))]
    [((cons (? operator? name) constant) _)
     (operation-holds? name function (append arguments constant) r)]
    [((cons (? comparison? name) constant) _)
     (comparison-holds? name (append arguments constant) r)]
    [((list (or 'shift-right 'bit-not 'bit-field 'bit-set)) _) (eqv? r (ideal rule arguments))]
    [('(quotient-remainder) (list a b))
     (and (binary-holds? 'quotient a b r) (binary-holds? 'remainder a b (second results)))]
    [('(square) (list x)) (binary-holds? '* x x r)]
    [('(power) (list base exponent))
     (implies (and (exact-integer? base) (exact-nonnegative-integer? exponent))
              (eqv? r (for/product ([_ exponent]) base)))]
    [('(divide) (list x (? exact-integer? divisor)))
     (if (exact-real? x) (and (exact-real? r) (= (* r divisor) x)) (not (exact-real? r)))]
    [('(divide) _) #t]
    [((list 'parity left) (list x)) (eq? r (= (modulo x 2) left))]
    [((list 'round direction) (list x)) (rounding-holds? direction x r)]
    [('(convert) (list x))
     (and (eqv? (number-of r) (number-of x))
          (implies (kind-in? x 'integer 'char) (kind-in? r 'integer 'char)))]
    [('(not) (list x)) (eq? r (not x))]
    [((list (and name (or 'eq 'eqv 'equal))) (list a b)) (sameness-holds? name a b r)]
    [('(identity) (list x)) (eq? r x)]
    [('(sequence) (list xs)) (and (kind-in? r 'instance) (andmap eq? (sequence->list r) xs))]
    [('(member) (list x (? list? xs)))
     (implies r (and (equal? x (car r)) (ormap (λ (y) (sameness-holds? 'eqv x y #t)) xs)))]
    [('(member) (list x _)) (or (not r) (equal? x (car r)))]
    [('(member) _) #t]
    [('(values) _) (andmap eq? results arguments)]
    [('(call-with-values) (list producer consumer))
     (implies (and (spy? producer) (spy? consumer) (not (eq? producer consumer)))
              (and (equal? (spy-calls producer) '(())) (= (length (spy-calls consumer)) 1)))]
    [('(apply) (cons callee spread))
     (implies (spy? callee) (andmap eq? (first (spy-calls callee)) (apply list* spread)))]
    [('(cons) (list a d)) (and (eq? (car r) a) (eq? (cdr r) d))]
    [('(list) _) (andmap eq? r arguments)]
    [((list 'path steps) (list pair))
     (eq? r (for/foldr ([x pair]) ([step (symbol->string steps)])
              (if (eqv? step #\a) (car x) (cdr x))))]
    [('(element) (cons holder _)) (memv r (elements holder))]
    [('(map) (list f xs))
     (and (= (length r) (length xs))
          (implies (spy? f) (equal? (reverse (spy-calls f)) (map list xs))))]
    [('(map) (cons _ lists)) (= (length r) (length (first lists)))]
    [('(all) (list test xs))
     (implies (and r (spy? test)) (equal? (reverse (spy-calls test)) (map list xs)))]
    [('(all) _) #t]
    [('(any) (list test xs))
     (implies (and (not r) (spy? test)) (= (length (spy-calls test)) (length xs)))]
    [((or '(any) '(fold)) _) #t]
    [((or '(reject) '(partition)) (list _ xs)) (andmap (λ (part) (drawn? part xs)) results)]
    [('(prefix) (list xs _)) (drawn? r xs)]
    [((or '(find) '(associate)) (list _ xs)) (implies r (drawn? (list r) xs))]
    [('(filter) (list test xs)) (andmap (λ (x) (memv x xs)) r)]
    [((list 'contract combinator) _) (contract-holds? combinator arguments r)]
    [(_ _) (raise-user-error 'signatures "rules.rkt does not state the rule ~a" rule)]))
