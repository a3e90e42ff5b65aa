#lang racket/base
;; Ways in which an index or a container sits in a mutable place, which a slip changes between the
;; check and the access.

(require "conditions.rkt"
         "scope.rkt"
         "tree.rkt")

(provide mutating-ways)

;; `use` takes an expression that reads the place and a function that makes one that writes it.
(define (with-place initial use)
  (define p (fresh "place"))
  (define (variable) (use p (λ (x) `(set! ,p ,x))))
  (one-of `(let ([,p ,initial]) ,(variable))
          `(let ([,p ,initial]) ,(variable))
          `(let () (define ,p ,initial) ,(use p (λ (x) `(set!-values (,p) (values ,x)))))
          `((λ (,p) ,(variable)) ,initial)
          (begin (lift! `(define ,p #f)) `(begin (set! ,p ,initial) ,(variable)))
          (let ([store (fresh "store")])
            (lift! `(define ,p #f) `(define (,store x) (set! ,p x)))
            `(begin (,store ,initial) ,(use p (λ (x) `(,store ,x)))))
          `(let ([,p (box ,initial)]) ,(use `(unbox ,p) (λ (x) `(set-box! ,p ,x))))
          `(let ([,p (vector ,initial)])
             ,(use `(car (vector->list ,p)) (λ (x) `(vector-fill! ,p ,x))))
          `(let ([,p (make-parameter ,initial)]) ,(use `(,p) (λ (x) `(,p ,x))))
          (let* ([cell (fresh "cell")] [named (λ (pattern) (string->symbol (format pattern cell)))])
            (lift! `(struct ,cell (content) #:mutable))
            `(let* ([,p (,cell ,initial)] [alias (car (shuffle (list ,p)))])
               ,(use `(,(named "~a-content") ,p)
                     (λ (x) `(,(named "set-~a-content!") ,(one-of p 'alias) ,x)))))))

;; `use` takes an expression that has `effect`, by a route that may have been laid long before.
(define (with-route effect use)
  (define r (fresh "route"))
  (define action `(λ _ ,effect #t))
  (define (laid value trigger) `(let ([,r ,value]) ,(use trigger)))
  (define (instance . properties) `(let () (struct s () ,@properties) (cons (s) (s))))
  (one-of (use effect)
          (use `(for ([_ 1]) ,effect))
          (use `(with-handlers ([exn:fail? void]) ,effect (error "no")))
          (use `(let/ec k ,effect (k 0)))
          (use `(dynamic-wind void void ,action))
          (use `(let turn ([n 0]) (when (< n 2) (turn (+ n 1)) ,effect)))
          (laid action `(,r))
          (laid action (one-of `(for-each ,r '(0)) `(apply ,r '()) `(sort '(1 2) ,r)
                               `(build-list 1 ,r)
                               `(vector-map ,r '#(0)) `(hash-ref (hash) 0 ,r) `(filter ,r '(0))
                               `(call-with-values ,r void) `(match 0 [(? ,r) 0]) `(member 0 '(1) ,r)))
          (laid `(box ,action) `((unbox ,r)))
          (laid `(list ,action) `((car ,r)))
          (laid `(delay ,effect) `(force ,r))
          (laid `(in-producer ,action) `(for ([_ 1] [x ,r]) x))
          (laid `(stream (,action)) `(for ([x ,r]) x))
          (laid (instance '#:property 'prop:custom-write action)
                (one-of `(format "~a" ,r) `(~a ,r)
                        `(with-handlers ([exn:fail? void]) (error 'f "~a" ,r))))
          (laid (instance '#:property 'prop:equal+hash
                          `(list (λ (a b c) (,action)) (λ (a b) 1) (λ (a b) 1)))
                (one-of `(equal? (car ,r) (cdr ,r)) `(index-of (list (car ,r)) (cdr ,r))
                        `(match ,r [(cons x x) 0] [_ 0])))
          (laid (instance '#:property 'prop:procedure action) `((car ,r)))
          (laid `(chaperone-vector (vector 0) (λ (v k x) (,action) x) (λ (v k x) x))
                (one-of `(vector->list ,r) `(for ([x (in-vector ,r)]) x) `(vector-copy ,r)))
          `(let () (define-syntax-rule (,r) ,effect) ,(use `(,r)))
          `(let () (define (,r [x ,effect]) x) ,(use `(,r)))
          `(let () (struct ,r () #:guard (λ (_) ,effect (values))) ,(use `(,r)))
          `(let () (define/contract (,r x) (-> (λ (x) (,action)) any) x) ,(use `(,r 0)))))

(define (by-stored-index known inside)
  (define c (some-container known))
  (with-place (some-number known)
    (λ (read write)
      (with-route (slip 0 (write (one-of (length-of c) -1 (plus-one read))))
        (λ (trigger)
          (define body (inside (with-index known c read)))
          (define valid? (valid-index read c))
          (one-of (guarded valid? `(begin ,trigger ,body))
                  (guarded `(and ,valid? (begin ,trigger #t)) body)
                  (guarded valid? `(list ,trigger ,body))
                  (guarded valid? `(for ([_ 2]) ,body ,trigger))
                  `(let ([ok? ,valid?]) ,trigger (when ok? ,body))
                  `(let ([later (if ,valid? (λ () ,body) void)]) ,trigger (later))))))))

(define (by-stored-container known inside)
  (define-values (source i) (values (some-container known) (fresh "i")))
  (with-place (container-expression source)
    (λ (read write)
      (define c (container read (container-kind source)))
      (with-route (write (make-of c (or-slip (length-of c) 0 1)))
        (λ (trigger)
          (define body (inside (with-index known c i)))
          `(for ([,i (in-range ,(length-of c))])
             ,@(one-of (list trigger body) (list body trigger))))))))

;; Every assignment keeps the index valid, so nothing checks it.
(define (by-assignments known inside)
  (define-values (c i step) (values (fresh-container) (fresh "i") (fresh "step")))
  (define next
    (one-of `(modulo ,(plus-one i) ,(or-slip 3 4))
            `(if ,(less i 2) ,(plus-one i) 0)
            `(max 0 (min ,(or-slip 2 3) (+ ,i n)))))
  (define definitions
    `((define ,(container-expression c) ,(make-of c 3))
      (define ,i ,(or-slip 0 3))
      (define (,step n) (set! ,i ,next))))
  (define body
    `(for ([_ 4])
       ,(inside (with-index (with-container known c) c i))
       ,(one-of `(,step ,(some-number known)) `(for-each ,step '(1)))))
  (one-of `(let () ,@definitions ,body) (begin (apply lift! definitions) body)))

;; A continuation runs the access a second time, after the assignment that follows it.
(define (by-reentry known inside)
  (define-values (c i k) (values (some-container known) (fresh "i") (fresh "k")))
  (define capture
    (one-of `(let/cc here (set-box! ,k here))
            `(call/cc (λ (here) (set-box! ,k here)))
            `(for-each (λ (_) (let/cc here (set-box! ,k here))) '(0))
            '(unbox wrapped)
            (let ([mark (fresh "mark")])
              (lift! `(define (,mark b) (call/cc (λ (here) (set-box! b here)))))
              `(,mark ,k))))
  `(let* ([,k (box #f)]
          [wrapped (chaperone-box (box 0) (λ (b x) (let/cc here (set-box! ,k here)) x) (λ (b x) x))]
          [,i ,(some-number known)])
     ,(guarded (valid-index i c)
               `(begin ,capture
                       ,(inside (with-index known c i))
                       (set! ,i ,(or-slip 0 -1 (length-of c)))
                       (let ([again (unbox ,k)]) (set-box! ,k #f) (when again (again 0)))))))

(define mutating-ways
  (list by-stored-index by-stored-index by-stored-container by-assignments by-reentry))
