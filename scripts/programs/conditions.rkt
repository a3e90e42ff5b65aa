#lang racket/base
;; The many spellings of arithmetic, comparisons and guards, each with the slips that it invites.

(require "scope.rkt"
         "tree.rkt")

(provide plus-one minus-one less at-most all-of valid-index guarded any-term any-test probe)

(define (plus-one x)
  (one-of `(+ ,x 1) `(add1 ,x) `(+ 1 ,x) `(- ,x -1) `(fx+ ,x 1) `(unsafe-fx+ ,x 1)))
(define (minus-one x) (one-of `(- ,x 1) `(sub1 ,x) `(+ ,x -1) `(fx- ,x 1) `(unsafe-fx- ,x 1)))

(define (exactly-less a b)
  (one-of `(< ,a ,b) `(< ,a ,b) `(> ,b ,a) `(not (>= ,a ,b)) `(<= ,(plus-one a) ,b)
          `(<= ,a ,(minus-one b)) `(fx< ,a ,b) `(unsafe-fx< ,a ,b) `(positive? (- ,b ,a))
          `(and (<= ,a ,b) (not (,(one-of '= 'eqv? 'eq? 'equal?) ,a ,b)))))

(define (exactly-at-most a b)
  (one-of `(<= ,a ,b) `(<= ,a ,b) `(>= ,b ,a) `(not (< ,b ,a)) `(not (> ,a ,b)) `(< ,(minus-one a) ,b)
          `(fx<= ,a ,b) `(unsafe-fx>= ,b ,a) `(not (negative? (- ,b ,a))) `(= ,a (min ,a ,b))))

(define (less a b)
  (or-slip (exactly-less a b) (exactly-at-most a b) (exactly-at-most a b) `(not (= ,a ,b))
           `(let ([< <=]) (< ,a ,b)) `(< ,a (+ ,b 1/2)) `(< (* 1.0 ,a) (+ ,b 0.5))))

(define (at-most a b) (or-slip (exactly-at-most a b) (exactly-at-most (minus-one a) b) #t))

(define (all-of a b)
  (or-slip (one-of `(and ,a ,b) `(and ,a ,b) `(and ,b ,a) `(if ,a ,b #f)
                   `(not (or (not ,a) (not ,b))))
           `(or ,a ,b) `(if ,a ,b 0) `(eq? ,a ,b)))

(define (valid-index i c)
  (define size (length-of c))
  (one-of (all-of (at-most 0 i) (less i size))
          (all-of (at-most 0 i) (less i size))
          (or-slip `(< -1 ,i ,size) `(<= -1 ,i ,size) `(< -2 ,i ,size) `(<= 0 ,i ,size))
          (all-of `(,(or-slip 'exact-nonnegative-integer? 'exact-integer? 'fixnum?) ,i) (less i size))
          (let ([valid? (fresh "valid?")] [v (fresh-container (container-kind c))] [k (fresh "i")])
            (lift! `(define (,valid? ,(container-expression v) ,k) ,(valid-index k v)))
            `(,valid? ,(container-expression c) ,i))))

(define (refusal)
  (or-slip (one-of '(error "no") '(raise-argument-error 'f "index" 0) '(raise-user-error "no"))
           '(void) '(with-handlers ([exn:fail? void]) (error "no")) '(λ () (error "no"))
           '(let ([error list]) (error "no")) '(for ([_ 0]) (error "no"))))

;; Runs `body` only if `test` is true.
(define (guarded test body)
  (define name (fresh "t"))
  (one-of `(when ,test ,body)
          `(if ,test ,body 0)
          `(and ,test ,body)
          `(or (not ,test) ,body)
          `(cond [(not ,test) 0] [else ,body])
          `(cond [,test => (λ (,name) ,body)] [else 0])
          `(begin (unless ,test ,(refusal)) ,body)
          `(let ([,name ,test]) (when ,name ,body))
          `(let ([,name (if ,test 'yes ,(or-slip ''no ''yes))]) (case ,name [(yes) ,body] [else 0]))
          `(match ,test [#f 0] [_ ,body])
          `(match 0 [_ #:when ,test ,body] [_ 0])
          `(let/ec ,name (unless ,test ,(or-slip `(,name 0) name `(let/ec ,name (,name 0)))) ,body)
          `(let ([,name (λ () (unless ,test ,(refusal)))]) ,(or-slip `(,name) name `(delay (,name)))
             ,body)
          (begin (lift! `(define-syntax-rule (,name c e) (let ([t c]) (if ,(or-slip 't ''t) e 0))))
                 `(,name ,test ,body))))

(define (constant)
  (one-of 0 1 1 2 2 3 4 -1 -2 7
          (pick '(0.0 1.0 0.5 1/2 2.5 +nan.0 +inf.0 1e18 255 1152921504606846975))))

(define unary
  '(add1 sub1 - abs sqr floor ceiling round truncate exact-floor exact-ceiling exact-round
    exact-truncate inexact->exact exact->inexact bitwise-not integer-sqrt integer-length fxabs
    unsafe-fxabs fxnot unsafe-fxnot))

(define binary
  '(+ + + - - - * * min max min max / quotient remainder modulo quotient remainder modulo expt
    bitwise-and bitwise-ior bitwise-xor arithmetic-shift fx+ fx- fx* fxmin fxmodulo fxquotient fxand
    fxrshift fxlshift unsafe-fx+ unsafe-fx- unsafe-fx* unsafe-fxmodulo unsafe-fxrshift
    fx+/wraparound fx-/wraparound fx*/wraparound fxlshift/wraparound fxremainder fxmax fxior
    unsafe-fxremainder unsafe-fxmin unsafe-fxmax unsafe-fxand unsafe-fxior unsafe-fxxor))

(define (term-over leaf depth)
  (define (operand) (if (or (<= depth 1) (zero? (random 2))) (leaf) (term-over leaf (sub1 depth))))
  (one-of `(,(pick unary) ,(operand))
          `(,(pick binary) ,(operand) ,(operand))
          `(,(pick binary) ,(operand) ,(constant))
          `(,(pick binary) ,@(one-of (list (constant) (operand)) (list (operand) (constant))))))

(define (any-term known)
  (define (leaf) (one-of (some-number known) (some-number known) (length-of (some-container known))))
  (one-of (some-number known) (some-number known) (leaf) (term-over leaf 2)))

(define predicates
  '(exact-integer? exact-integer? exact-nonnegative-integer? exact-positive-integer? integer?
    rational? real? fixnum? flonum? byte? exact? inexact? nan? zero? positive? negative? even? odd?))

(define (test-over term)
  (define test
    (one-of `(,(pick predicates) ,(term))
            `(,(pick '(< <= = >= >)) ,(term) ,(term))
            `(,(pick '(< <= = >= > eq? eqv? equal?)) ,(term) ,(one-of (term) (constant)))))
  (one-of test `(not ,test)))

(define (any-test known) (test-over (λ () (any-term known))))

;; An access that always fails, under tests on a few related terms. It is proved only if the checker
;; finds the tests contradictory, so it tests every fact about numbers, not only those near bounds.
(define (probe known)
  (define leaves (list (some-number known) (some-number known)))
  (define names (list (fresh "n") (fresh "n")))
  (define (term) (pick (append names names leaves)))
  (define (failing) `(,(site 'unsafe-vector-ref 'unsafe-vector-ref) (vector) 0))
  `(let* ([,(car names) ,(term-over (λ () (pick leaves)) 2)]
          [,(cadr names) ,(one-of (term-over (λ () (pick (cons (car names) leaves))) 1)
                                  `(if ,(test-over (λ () (pick leaves))) ,(car names) ,(constant)))])
     (when ,(one-of #t `(exact-integer? ,(term)) (test-over term))
       ,@(for/list ([_ 3])
           `(if ,(test-over term)
                (if ,(test-over term) ,(failing) 0)
                (if ,(test-over term) (if ,(test-over term) ,(failing) 0) 0))))))
