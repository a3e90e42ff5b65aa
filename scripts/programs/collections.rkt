#lang racket/base
;; Ways in which indices are put into a list, a table or a vector, step by step, and taken out later.

(require "conditions.rkt"
         "scope.rkt"
         "tree.rkt")

(provide collection-ways)

(define (vector-read v i) `(,(site 'vector-ref 'vector-ref) ,v ,i))
(define (vector-write v i x) `(,(site 'vector-set! 'vector-set!) ,v ,i ,x))

;; An expression for a list of indices below `size`.
(define (built-list size)
  (define k (or-slip 'k '(+ k 1) '(- k 1)))
  (define start (or-slip ''() ''(-1) `(list ,size)))
  (one-of `(for/list ([k (in-range ,size)]) ,k)
          `(for/fold ([all ,start]) ([k (in-range ,size)]) (cons ,k all))
          `(for/fold ([all ,start]) ([k (in-range ,size)])
             (append ,(or-slip 'all '(map add1 all)) (list ,k)))
          `(let up ([k 0]) (if ,(less 'k size) (cons ,k (up (+ k 1))) ,start))
          `(let up ([k 0] [all ,start]) (if ,(less 'k size) (up (+ k 1) (cons ,k all)) (reverse all)))
          `(let turn ([k 0] [all '()] [others ,start])
             (if ,(less 'k size) (turn (+ k 1) (cons ,k others) all) all))
          `(let ([all ,start]) (for ([k (in-range ,size)]) (set! all (cons ,k all))) all)
          `(let ([all '()]) (for-each (λ (k) (set! all (cons ,k all))) (range ,size)) all)
          `(,(one-of 'foldl 'foldr) (λ (k all) (cons ,k all)) ,start (range ,size))
          `(build-list ,size (λ (k) ,k))))

(define (by-built-list known inside)
  (define-values (c items i) (values (some-container known) (fresh "items") (fresh "i")))
  (define-values (x body) (values (some-number known) (inside (with-index known c i))))
  (define-values (valid? mixed) (values `(λ (,i) ,(valid-index i c)) `(list* ,x -1 ,items)))
  (define (each items) `(for ([,i (in-list ,items)]) ,body))
  (define (one item) `(let ([,i ,item]) (when ,i ,body)))
  `(let ([,items ,(built-list (length-of c))])
     ,(one-of (each items)
              (each (one-of `(drop ,items 1) `(take ,items 1) `(remove-duplicates ,items) `(sort ,items >)
                            `(remv ,x ,(or-slip items mixed)) `(append ,items ,(or-slip items mixed))
                            `(takef ,mixed ,valid?) `(,(or-slip 'filter 'filter-not) ,valid? ,mixed)))
              `(let-values ([(in out) (partition ,valid? ,mixed)]) ,(each (or-slip 'in 'out)))
              `(unless (,(or-slip 'ormap 'andmap) (λ (,i) (not ,(valid-index i c))) (cons ,x ,items))
                 ,(each `(cons ,x ,items)))
              (one `(findf ,valid? ,mixed))
              (one `(argmax - ,(or-slip items mixed)))
              (one `(and (member ,x ,(or-slip items mixed)) ,x))
              (one `(foldl (λ (k best) ,(or-slip '(max k best) '(+ k best))) (car ,items) ,items))
              (one `(cond [(assv ,x (map (λ (k) (cons k ,(or-slip 'k '(+ k 1)))) ,items)) => cdr]
                          [else #f])))))

(define (by-table-values known inside)
  (define-values (c table i) (values (some-container known) (fresh "table") (fresh "i")))
  (define-values (x size body) (values (some-number known) (length-of c) (inside (with-index known c i))))
  (define k (or-slip 'k '(+ k 1)))
  (define spoil
    (slip 0 (one-of `(hash-set! ,table 0 -1) `(hash-update! ,table 0 sub1) `(hash-ref! ,table ,x -1)
                    `(hash-set*! ,table 0 -1) `(hash-set! (car (list ,table)) 0 -1)
                    `(for-each (λ (alias) (hash-set! alias 0 -1)) (list ,table)))))
  (define use
    (one-of `(let ([,i (hash-ref ,table ,x ,(or-slip #f -1 '(λ () -1)))]) (when ,i ,body))
            `(for ([,i (,(one-of 'in-hash-values 'hash-values) ,table)]) ,body)
            `(for ([(_ ,i) (in-hash ,table)]) ,body)))
  (one-of `(let ([,table (make-hash)])
             (for ([k (in-range ,size)]) (hash-set! ,table k ,k))
             ,(one-of `(begin ,spoil ,use) `(for ([_ 2]) ,use ,spoil)))
          `(let ([,table (for/hash ([k (in-range ,size)]) (values k ,k))]) ,use)
          `(let ([,table (for/fold ([all ,(or-slip '(hash) '(hash -1 -1))]) ([k (in-range ,size)])
                           (hash-set all k ,k))])
             ,use)))

;; Two vectors change places on each turn, or one escapes after it has been read.
(define (by-carried-vector known inside)
  (define-values (c i) (values (some-container known) (fresh "i")))
  (define-values (now next size) (values (fresh "order") (fresh "order") (length-of c)))
  (define use `(let ([,i ,(vector-read now 0)]) ,(inside (with-index known c i))))
  (define (made) `(make-vector 2 ,(or-slip 0 -1 size)))
  (guarded (less 0 size)
           (one-of `(for/fold ([,now ,(made)] [,next ,(made)] #:result 0) ([_ 3])
                      ,use
                      ,(vector-write next 0 (or-slip (minus-one size) size))
                      (values ,(or-slip next `(vector-map add1 ,next) (made)) ,now))
                   `(let ([,now ,(made)])
                      (for ([_ ,(or-slip 1 2)]) ,use (for-each vector-fill! (list ,now) '(-1))))
                   `(let ([,now (vector-map (λ (k) ,(or-slip 'k '(- k 1))) ,(made))])
                      ,use
                      (vector-fill! ,now -1)
                      0))))

(define collection-ways (list by-built-list by-built-list by-table-values by-carried-vector))
