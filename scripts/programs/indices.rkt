#lang racket/base
;; Ways to come by a valid index without a loop. Each takes a scope and `inside`, which generates
;; the code that uses the index, and returns an expression.

(require "conditions.rkt"
         "scope.rkt"
         "tree.rkt")

(provide straight-line-ways)

(define (by-guard known inside)
  (define-values (c i) (values (some-container known) (fresh "i")))
  `(let ([,i ,(any-term known)]) ,(guarded (valid-index i c) (inside (with-index known c i)))))

;; The guard is on one term and the index is another, so that exactness matters.
(define (by-related-guard known inside)
  (define-values (c x i) (values (some-container known) (some-number known) (fresh "i")))
  (define size (length-of c))
  (define (index test term) (guarded test `(let ([,i ,term]) ,(inside (with-index known c i)))))
  (define (from-zero test) (all-of (at-most 0 x) test))
  (define y (some-number known))
  (one-of (index (from-zero (less x size))
                 `(,(or-slip (one-of 'exact-floor 'exact-truncate) 'exact-round 'exact-ceiling) ,x))
          (index (from-zero (at-most x (minus-one size)))
                 `(inexact->exact (,(pick '(round ceiling floor truncate)) ,x)))
          (index (from-zero (less (plus-one x) size)) (plus-one x))
          (index (all-of (less 0 x) (at-most x size)) (minus-one x))
          (index (from-zero (less x size)) `(- ,size ,x ,(or-slip 1 0 2)))
          (index (from-zero (less x `(quotient ,size 2))) `(+ (* 2 ,x) ,(or-slip 1 2)))
          (index (from-zero (less x `(/ ,size 2))) `(+ (* 2 ,x) ,(or-slip 0 1)))
          (index (from-zero (less x `(* 2 ,size))) (one-of `(quotient ,x 2) `(arithmetic-shift ,x -1)
                                                            `(exact-floor (/ ,x 2))))
          (index (from-zero (all-of (less x y) (at-most y size)))
                 (one-of x (minus-one y) `(quotient (+ ,x ,y ,(or-slip 0 1 2)) 2) `(- ,y ,x 1)))
          (index (from-zero (all-of (at-most 0 y) (less `(,(one-of '+ 'fx+/wraparound) ,x ,y) size)))
                 (one-of x `(+ ,x ,y)))
          (index (from-zero (all-of (less x y) (less y (plus-one size)))) x)))

(define (by-reduction known inside)
  (define-values (c x i) (values (some-container known) (any-term known) (fresh "i")))
  (define size (length-of c))
  (define last (or-slip (minus-one size) size))
  (define index
    (one-of `(,(or-slip (one-of 'modulo 'fxmodulo) 'remainder) ,x
              ,(or-slip size (plus-one size) `(- ,size)))
            `(remainder ,(or-slip `(abs ,x) x `(unsafe-fxabs ,x)) ,size)
            `(max ,(or-slip 0 -1) (min ,x ,last))
            `(min ,last (max 0 ,x))
            `(exact-round (min ,last (max 0.0 ,x)))
            `(cond [(< ,x 0) 0] [,(at-most size x) ,last] [else ,x])
            `(,(or-slip (one-of 'bitwise-and 'fxand) 'bitwise-ior 'bitwise-xor) ,x ,last)
            `(random ,(or-slip size (plus-one size)))
            `(quotient ,size ,(or-slip 2 1))
            `(let-values ([(q r) (quotient/remainder (abs ,x) ,size)]) ,(or-slip 'r 'q))
            last
            (or-slip 0 1)))
  (guarded (less 0 size) `(let ([,i ,index]) ,(inside (with-index known c i)))))

(define (by-construction known inside)
  (define-values (c x i) (values (fresh-container) (any-term known) (fresh "i")))
  (define (index count term)
    `(let ([,(container-expression c) ,(make-of c count)] [,i ,term])
       ,(inside (with-index (with-container known c) c i))))
  (one-of (index (or-slip 8 7) (one-of `(bitwise-and ,x ,(or-slip 7 8 -8))
                                       `(bitwise-bit-field ,x 1 ,(or-slip 4 5))
                                       `(arithmetic-shift (bitwise-and ,x 255) ,(or-slip -5 -4))
                                       `(bitwise-xor (modulo ,x 4) ,(or-slip 5 8 -1))
                                       `(bitwise-ior (fxlshift (fxand ,x 1) 2) (modulo ,x 4))
                                       `(+ 3 (remainder ,x ,(or-slip 4 5)) 1)
                                       `(case ,x [(0 1 7) ,x] [(,(or-slip 2 8) a) ,x] [else 0])
                                       `(list-ref '(1 7 ,(or-slip 0 8)) ,x)
                                       `(- (char->integer (integer->char (+ 48 (modulo ,x 8)))) 48)))
          (index (or-slip (plus-one x) x) (one-of x `(quotient ,x 2) `(integer-sqrt ,x)))
          (index `(expt 2 ,x) `(modulo ,(some-number known) (arithmetic-shift ,(or-slip 1 2) ,x)))))

(define (by-product known inside)
  (define-values (c width height) (values (fresh-container) (some-number known) (some-number known)))
  (define-values (x y i) (values (fresh "i") (fresh "i") (fresh "i")))
  (define body
    `(let ([,i (+ ,x (* ,y ,(or-slip width height)))])
       ,(inside (with-index (with-container known c) c i))))
  `(let ([,(container-expression c) ,(make-of c `(,(or-slip '* '+) ,width ,height))])
     ,(one-of `(for* ([,y (in-range ,height)] [,x (in-range ,(or-slip width (plus-one width)))])
                 ,body)
              `(let ([,x ,(any-term known)] [,y ,(any-term known)])
                 ,(guarded (all-of (all-of (at-most 0 x) (less x width))
                                   (all-of (at-most 0 y) (less y height)))
                           body)))))

(define (by-prior-check known inside)
  (define-values (c i) (values (some-container known) (some-number known)))
  (define earlier (access c i))
  `(begin ,(one-of earlier earlier
                   `(with-handlers ([exn:fail? void]) ,earlier)
                   `(when ,(any-test known) ,earlier)
                   `(for ([_ ,(some-number known)]) ,earlier)
                   `(let/ec k (when ,(any-test known) (k 0)) ,earlier)
                   `(,(one-of 'delay 'thunk) ,earlier))
          ,(inside (with-index known c i))))

;; The index travels in a value, or out of a function that vouches for it.
(define (by-result known inside)
  (define-values (c x i) (values (some-container known) (some-number known) (fresh "i")))
  (define body (inside (with-index known c i)))
  (define found `(and ,(valid-index x c) ,x))
  (define other (or-slip #f x 0))
  (one-of `(let ([,i (or ,found ,other)]) (when ,i ,body))
          `(let-values ([(ok? ,i) (if ,(valid-index x c) (values #t ,x) (values ,other -1))])
             (when ok? ,body))
          `(call-with-values (λ () (values ,other ,found)) (λ (_ ,i) (when ,i ,body)))
          `(match (if ,(valid-index x c) (list 'ok ,x) (list ,(or-slip ''bad ''ok) -1))
             [(list 'ok ,i) ,body]
             [_ 0])
          `(match (cons ,found ,x)
             [(cons ,(or-slip `(? number? ,i) `(or (? number? ,i) (app (λ (_) ,x) ,i))) _) ,body]
             [_ 0])
          `(let ([,i (,(or-slip 'cadr 'car 'last) (list ,x ,found ,x))]) (when ,i ,body))
          `(let ([,i (let/ec k ,(or-slip 0 `(k ,x)) ,found)]) (when ,i ,body))
          `(let ([,i (with-handlers ([exn:fail? (λ (_) ,other)]) (unless ,found (error "no")) ,x)])
             (when ,i ,body))
          `(let ([,i (for/first ([,i (in-range ,(or-slip 0 -1) ,(length-of c))]
                                 #:when ,(any-test known))
                       ,i)])
             (when ,i ,body))
          `(for ([,i (in-list (,(or-slip 'filter 'filter-not)
                               (λ (,i) ,(valid-index i c))
                               (list ,x 0 3)))])
             ,body)))

;; An index that is valid for one container is used on another.
(define (by-equal-lengths known inside)
  (define-values (c i) (values (some-container known) (fresh "i")))
  (define d (fresh-container (container-kind c)))
  (define-values (v w) (values (container-expression c) (container-expression d)))
  (define made (make-of d (any-term known)))
  (define body
    `(for ([,i (in-range ,(length-of c))]) ,(inside (with-index (with-container known d) d i))))
  (one-of `(let ([,w ,made]) ,(guarded (at-most (length-of c) (length-of d)) body))
          `(let ([,w ,made]) ,(guarded (or-slip `(equal? ,v ,w) `(not (eq? ,v ,w))) body))
          `(let ([,w ,(make-of d (or-slip (length-of c) (minus-one (length-of c))))]) ,body)
          `(let ([,w (if ,(any-test known) ,v ,(or-slip v made))]) ,body)
          `(let ([,w ,(or-slip (one-of `(vector-append ,v ,made)
                                       `(vector-drop (vector-append ,v '#(0)) 1))
                               `(vector-drop ,v 1) `(vector-filter odd? ,v) `(vector-copy ,v 1)
                               `(for/vector ([x ,v] #:when (odd? x)) x)
                               `(for/vector ([x ,v] [y 2]) x))])
             ,body)))

(define (by-pattern known inside)
  (define c (some-container known))
  (define body (inside (with-index known c (or-slip 1 2))))
  (one-of `(match ,(container-expression c)
             [,(or-slip '(vector _ _) '(vector _ _ ...) '(or (vector _ _) (vector))) ,body]
             [_ 0])
          `(case ,(length-of c) [(2 ,(or-slip 3 1)) ,body] [else 0])
          `(case ,(length-of c) [(0 ,(or-slip 1 2)) 0] [else ,body])))

;; Nothing makes this one valid, so it should earn an annotation or a refutation.
(define (by-hope known inside)
  (define c (some-container known))
  (inside (with-index known c (one-of (any-term known) (length-of c) (minus-one (length-of c))))))

(define straight-line-ways
  (list by-guard by-related-guard by-related-guard by-reduction by-construction by-product
        by-prior-check by-result by-equal-lengths by-pattern by-hope))
