#lang racket/base
;; Ways that go through the less common primitives and forms, each of which has a line or a rule.

(require "conditions.rkt"
         "scope.rkt"
         "tree.rkt")

(provide library-ways)

;; A kind, and an expression for such a container with at least `n` elements.
(define (converted n)
  (define-values (text octets) (values `(make-string ,n #\λ) `(make-bytes ,n 206)))
  (one-of (values 'bytes `(list->bytes (bytes->list ,octets)))
          (values 'bytes `(bytes->immutable-bytes ,octets))
          (values 'bytes `(string->bytes/latin-1 ,text 0 ,@(slip '() '(1))))
          (values 'bytes `(string->bytes/latin-1 (make-string ,n)))
          (values 'string `(string->immutable-string ,text))
          (values 'string (or-slip `(bytes->string/latin-1 ,octets)
                                   `(bytes->string/utf-8 (subbytes #"\316\273\316\273" 0 ,n))))
          (values 'fxvector `(fxvector-copy (make-fxvector (+ ,n 1)) ,(or-slip 1 2)))
          (values 'bytes `(real->floating-point-bytes 0.0 ,(or-slip 8 4)))
          (values 'bytes `(read-bytes ,n (open-input-bytes ,(or-slip octets #"a"))))
          (values 'vector `(apply vector-immutable (make-list ,n 0)))))

(define (by-conversion known inside)
  (define-values (n i) (values (fresh "n") (fresh "i")))
  (define-values (name made) (converted n))
  (define c (fresh-container (kind-named name)))
  `(let* ([,n (modulo ,(some-number known) 6)] [,(container-expression c) ,made])
     (for ([,i (in-range ,(or-slip n (plus-one n)))])
       ,(inside (with-index (with-container known c) c i)))))

(define (by-other-order known inside)
  (define-values (c x i) (values (fresh-container) (some-number known) (fresh "i")))
  (define (index test term)
    `(let ([,(container-expression c) ,(make-of c 3)])
       ,(guarded test `(let ([,i ,term]) ,(inside (with-index (with-container known c) c i))))))
  (define letter `(integer->char (+ ,x 48)))
  (one-of (index (one-of `(char<=? #\0 ,letter ,(or-slip #\2 #\3))
                         `(and (char>=? ,letter #\0) (,(or-slip 'char<? 'char<=?) ,letter #\3))
                         `(and (char>? #\3 ,letter) (,(or-slip 'char=? 'char>=?) #\1 ,letter)))
                 x)
          (index (one-of `(fl<= 0.0 ,x ,(or-slip 2.0 2.5)) `(fl> 2.0 ,x ,(or-slip 0.0 -1.0))
                         `(and (fl>= ,x 0.0) (fl< ,x ,(or-slip 2.0 3.0))) `(fl= ,x ,(or-slip 2.0 -1.0)))
                 `(fl->exact-integer (,(pick '(flfloor flceiling flround fltruncate)) ,x)))
          (index `(,(one-of 'fx> 'unsafe-fx>) ,(or-slip 3 4) ,x -1) x)
          (index `(,(or-slip (one-of 'fx= 'unsafe-fx=) 'unsafe-fx<=) 2 ,x) x)
          (index #t (one-of `(vector-count odd? (vector ,x 1 ,@(slip '() '(1))))
                            `(,(pick '(caar cadar)) (list (list 2 ,(or-slip 2 3))))
                            `(,(pick '(caddr cadddr)) (list 3 3 (identity 2) ,(or-slip 2 3)))
                            `(read-bytes! (make-bytes ,(or-slip 2 3)) (open-input-bytes #"abc"))
                            `(- (read-byte (open-input-bytes #"\377")) 253)))))

(define (by-emptiness known inside)
  (define c (some-container known))
  (define v (container-expression c))
  (define empty?
    (one-of `(vector-empty? ,v) `(string=? ,v ,(or-slip "" "a")) `(bytes=? ,(or-slip #"" #"a") ,v)))
  (guarded (or-slip `(not ,empty?) empty?) (inside (with-index known c (or-slip 0 1)))))

;; The index is bound by a form, or handed through one, which a slip makes give another.
(define (by-rare-binder known inside)
  (define-values (c x i) (values (some-container known) (some-number known) (fresh "i")))
  (define body (inside (with-index known c i)))
  (define-values (value other) (values (or-slip x (plus-one x)) (length-of c)))
  (define (using library form) (require! library) form)
  (define (given expression) `(let ([,i ,expression]) ,body))
  (guarded
   (valid-index x c)
   (one-of `((match-lambda* [(list _ ,i) ,body]) ,other ,value)
           `((match-lambda** [(,i _) ,body]) ,value ,other)
           `(match-let*-values ([(_ ,i) (values ,other ,other)] [(,i) ,value]) ,body)
           `(match-letrec ([(cons ,i _) (cons ,value ,other)]) ,body)
           `(let () (match-define-values (_ ,i) (values ,other ,value)) ,body)
           (using 'racket/splicing
                  `(let ()
                     (splicing-let-values ([(kept _) (values ,value ,other)]) (define ,i kept))
                     ,body))
           (using 'racket/splicing
                  `(let () (splicing-local [(define kept ,value)] (define ,i kept)) ,body))
           (given `(parameterize* ([error-print-width 9]) ,value))
           (given `(with-handlers* ([exn:fail? (λ (_) ,other)]) ,(or-slip 0 '(error "no")) ,x))
           (given `((thunk* ,value) ,other))
           (given `(force (,(pick '(lazy delay/name delay/strict)) ,value)))
           (given `(stream-first (stream-cons ,value empty-stream)))
           (using 'racket/control (given `(prompt ,(or-slip 0 `(control k ,other)) ,x))))))

(define library-ways (list by-conversion by-other-order by-emptiness by-rare-binder))
