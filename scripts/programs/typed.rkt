#lang racket/base
;; Typed Racket programs, in which only a type says what an integer's bounds are.

(require racket/match
         "scope.rkt"
         "tree.rkt")

(provide typed-module)

;; Each integer type, with a predicate for it and one of its members.
(define integer-types
  '((Integer exact-integer? -1) (Natural exact-nonnegative-integer? 0) (Index index? 0)
    (Byte byte? 255) (Positive-Integer exact-positive-integer? 1) (Fixnum fixnum? -1)))

(define (reading v i) `(,(site 'unsafe-vector-ref 'unsafe-vector-ref) ,v ,i))

;; An expression of the type, whose value is `value` or `default`, by a road that hides which.
(define (carried type value default)
  (define name (fresh "typed"))
  (define (defining . forms) (apply lift! forms) name)
  (define hidden `(car (reverse (list (ann ,default ,type) ,value))))
  (one-of `(ann ,hidden ,type)
          `(,(defining `(: ,name (-> ,type ,type)) `(define (,name n) (unbox ((inst box ,type) n)))) ,value)
          `(,(defining `(: ,name (All (A) (-> A A A))) `(define (,name a b) (car (list b a))))
            ,default ,value)
          `(,(defining `(: ,name (case-> (-> ,type ,type) (-> Integer Integer)))
                       `(define (,name n) (car (reverse (list n)))))
            ,value)
          `(,(defining `(define (,name [n : ,type ,default]) : ,type n)) ,value)
          `(,(string->symbol (format "~a-n" (defining `(struct ,name ([n : ,type]) #:mutable))))
            (,name ,value))
          `(ann ,hidden ,(defining `(define-type ,name (U ,type ,(pick '(0 -1 256))))))
          `(let ([n : ,type ,default]) (for-each (λ ([m : ,type]) (set! n m)) (list ,value)) n)
          `(let ([all : (Listof ,type) (reverse (list ,value))]) (car all))
          `(let ([all : (Boxof ,type) (box ,default)]) (set-box! all ,value) (unbox all))
          `(let ([all : (Vectorof ,type) (vector ,default)])
             (vector-fill! all ,value)
             (,(site 'vector-ref 'vector-ref) all 0))
          `(let ([all : (Pairof Integer ,type) (cons -1 ,hidden)]) (,(one-of 'car 'cdr) all))
          `(let ([n : (U #f ,type) (and (even? ,value) ,hidden)]) (or n ,default))
          `(for/fold ([n : ,type ,default]) ([m : ,type (in-list (list ,value))]) m)))

(define (observation v x)
  (define term (one-of x x `(+ ,x 1) `(- ,x 1) `(quotient ,x 2) `(* ,x ,x) `(modulo ,x 3)))
  (define (failing) (reading '(ann (vector) (Vectorof Integer)) 0))
  (one-of `(when (< ,term (vector-length ,v)) ,(reading v term))
          `(when (< ,term (vector-length ,v)) ,(reading v term))
          (reading `(ann (make-vector ,(pick '(255 256)) 0) (Vectorof Integer)) term)
          `(when (,(pick '(< <= >)) ,term ,(pick '(0 0 1 255 1152921504606846975))) ,(failing))))

(define (by-type v n)
  (match-define (list type predicate default) (pick integer-types))
  (define x (fresh "i"))
  (define value
    (one-of `(if (,predicate ,n) ,n ,default) `(if (,predicate ,n) ,n ,default)
            `(assert ,n ,predicate) `(cast ,n ,type)))
  `(let ([,x (let ([value : ,type ,value]) ,(carried type 'value default))])
     ,(observation v x)
     ,(observation v x)))

(define (by-typed-loop v n)
  (define end (or-slip `(vector-length ,v) `(+ (vector-length ,v) 1) n))
  (one-of `(for ([i : Integer (in-range ,(or-slip 0 -1) ,end)]) ,(reading v 'i))
          `(for* ([j (in-range 2)] [i (in-range 9)] #:break (>= i ,end)) ,(reading v 'i))
          `(let loop : Void ([i : ,(one-of 'Natural 'Integer) 0])
             (when (< i ,end) ,(reading v 'i) (loop (+ i 1))))))

(define (by-fixed-length v n)
  (define-values (f last) (values (fresh "typed") (or-slip 1 2)))
  (lift! `(: ,f (-> (Vector Integer Integer) (U 0 ,last) Any))
         `(define (,f pair i) ,(reading 'pair 'i)))
  (expose! f)
  `(,f (vector ,n 0) (if (even? ,n) 0 ,last)))

(define (by-refinement v n)
  (define f (fresh "typed"))
  (define compare (or-slip '< '<=))
  (lift! `(: ,f (-> ([w : (Vectorof Integer)]
                     [i : (w) (Refine [k : Integer] (and (<= 0 k) (,compare k (vector-length w))))])
                    Any))
         `(define (,f w i) ,(reading 'w 'i)))
  `(when (and (<= 0 ,n) (,compare ,n (vector-length ,v))) (,f ,v ,n)))

(define (typed-module)
  (define-values (v n m) (values (fresh "v") (fresh "n") (fresh "n")))
  (define refined? (zero? (random 4)))
  (define (statement)
    (define way (one-of by-type by-type by-type by-typed-loop (if refined? by-refinement by-fixed-length)))
    (way v (one-of n m)))
  (lift! `(language typed/racket/base ,@(if refined? '(#:with-refinements) '())))
  `((: main (-> (Vectorof Integer) Integer ,(car (pick integer-types)) Void))
    (define (main ,v ,n ,m) ,(observation v m) ,@(for/list ([_ 4]) (statement)) (void))
    (provide main)))
