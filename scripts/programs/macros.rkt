#lang racket/base
;; Ways in which a procedural macro checks, computes, binds or assigns an index.

(require "conditions.rkt"
         "scope.rkt"
         "tree.rkt")

(provide macro-ways)

;; Defines a macro with one clause, in one of the many styles, and returns its name.
(define (macro! operands template)
  (define name (fresh "macro"))
  (define (parsing form) (require! '(for-syntax syntax/parse)) form)
  (lift! (one-of `(define-syntax ,name (syntax-rules () [(_ ,@operands) ,template]))
                 `(define-syntax (,name stx) (syntax-case stx () [(_ ,@operands) #',template]))
                 `(define-syntax (,name stx)
                    (with-syntax ([,operands (cdr (syntax->list stx))]) (syntax/loc stx ,template)))
                 (parsing `(define-syntax (,name stx)
                             (syntax-parse stx [(_ ,@operands) #',template])))
                 ;; fencepost cannot expand this one.
                 `(define-syntax (,name stx)
                    (syntax-local-lift-context)
                    (syntax-case stx () [(_ ,@operands) #',template]))))
  name)

(define (by-checking-macro known inside)
  (define-values (c x i) (values (some-container known) (some-number known) (fresh "i")))
  (define-values (v d) (values (container-expression c) (container 'w (container-kind c))))
  (define (body i) (inside (with-index known c i)))
  (one-of `(,(macro! '(w k e) (guarded (valid-index 'k d) 'e)) ,v ,x ,(body x))
          `(,(macro! '(w [k n] e ...) `(let ([k n]) (when ,(valid-index 'k d) e ...)))
            ,v [,i ,(any-term known)] ,(body i))
          `(let ([,i ,x])
             (when ,(valid-index i c) (,(macro! '(k) (or-slip 'k '(set! k -1))) ,i) ,(body i)))
          `(let ([,i ,x])
             (when ,(valid-index i c)
               (,(macro! '(k) (or-slip '(define other -1) '(define k -1))) ,i)
               ,(body i)))
          `(when (,(macro! '(test ...) (or-slip '(and test ...) '(or test ...)))
                  ,(at-most 0 x) ,(less x (length-of c)))
             ,(body x))))

;; The access is in the template, whose arguments may have another value each time.
(define (by-template known inside)
  (define-values (c x i) (values (some-container known) (some-number known) (fresh "i")))
  (define d (container 'w (container-kind c)))
  (define checked `(when ,(valid-index 'k d) ,(access d 'k)))
  (define name (macro! '(a b) `(let ([w a] [k b]) ,checked)))
  (define by-name (macro! '(w k) `(when ,(valid-index 'k d) ,(access d 'k))))
  (define v (container-expression c))
  `(let ([,i ,x])
     (,name ,v ,i)
     (,by-name ,v ,(slip i `(begin (set! ,i (+ ,i 1)) ,i)))
     (when ,(valid-index i c) ,(inside (with-index known c i)))))

(define (by-computed-syntax known inside)
  (define-values (c name i) (values (fresh-container) (fresh "macro") (fresh "i")))
  (define (body index) (inside (with-index (with-container known c) c index)))
  (define (defining . transformer) (lift! `(define-syntax (,name stx) ,@transformer)))
  (define (forged text) `(datum->syntax stx (string->symbol ,text)))
  (define spelling (symbol->string i))
  `(let ([,(container-expression c) ,(make-of c 3)] [,i 0])
     ,(one-of (begin (defining `(datum->syntax stx (- (length (syntax->list stx)) ,(or-slip 2 1))))
                     (body `(,name a b c)))
              (begin (defining '(define n (syntax-e (cadr (syntax->list stx))))
                               `(datum->syntax stx (for/sum ([k (in-range n)]) k)))
                     (body `(,name ,(or-slip 2 3))))
              (begin (defining
                       (one-of '(void) '(syntax-local-lift-context))
                       `(with-syntax ([x ,(slip '#'other
                                                (one-of `(datum->syntax stx ',i)
                                                        (forged `(string-append "i" ,(substring spelling 1)))
                                                        (forged `(substring ,(format "-~a" i) 1))))]
                                      [(_ e) stx])
                          (syntax ,(one-of '(let ([x 3]) e) '(let () (define x 3) e)))))
                     `(,name ,(body i)))
              (begin (defining
                       (one-of '(void) '(syntax-local-lift-context))
                       `(with-syntax ([x ,(forged (one-of spelling `(substring ,(format "-~a" i) 1)))])
                          (syntax ,(or-slip 'x '(set! x 3)))))
                     `(begin (,name) ,(body i)))
              `(let ([other 3])
                 (let-syntax ([,name (make-rename-transformer (syntax ,(or-slip i 'other)))])
                   ,(body name)))
              `(let-syntax ([,name (make-set!-transformer
                                    (λ (stx) (syntax-case stx () [(_ _ e) #'(set! ,i e)] [_ #',i])))])
                 (set! ,name ,(or-slip 2 3))
                 ,(body i))
              (begin (require! 'racket/stxparam)
                     (lift! `(define-syntax-parameter ,name (λ (stx) #'0)))
                     `(syntax-parameterize ([,name (λ (stx) (syntax ,(or-slip 2 3)))])
                        ,(body name))))))

(define (by-extension known inside)
  (define-values (c name i) (values (some-container known) (fresh "macro") (fresh "i")))
  (define-values (size body) (values (length-of c) (inside (with-index known c i))))
  (one-of (begin (lift! `(define-sequence-syntax ,name
                           (λ () #'in-range)
                           (λ (stx)
                             (syntax-case stx ()
                               [[(x) (_ n)]
                                #'[(x) (:do-in ([(end) n]) #t ([k ,(or-slip 0 -1)]) ,(less 'k 'end)
                                               ([(x) k]) #t #t ((+ k 1)))]]))))
                 `(for ([,i (,name ,size)]) ,body))
          (begin (lift! `(define-match-expander ,name
                           (syntax-rules ()
                             [(_ x n) (? (λ (k) ,(all-of (at-most 0 'k) (less 'k 'n))) x)])))
                 `(match ,(some-number known) [(,name ,i ,size) ,body] [_ 0]))))

(define macro-ways (list by-checking-macro by-template by-computed-syntax by-extension))
