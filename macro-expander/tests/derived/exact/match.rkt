#lang racket
(define (note x) (write x) x)
(define (report thunk)
  (writeln (call-with-escape-continuation
            (λ (leave)
              (call-with-exception-handler (λ (e) (leave 'raised))
                                           (λ () (call-with-values thunk list)))))))
(define-syntax-rule (show e ...) (begin (report (λ () e)) ...))

(define-match-expander doubled (syntax-rules () [(_ p) (app (λ (x) (* 2 x)) p)]))

(define (classify value)
  (match value
    [(or 0 'zero #\0) 'zero]
    [(? exact-integer? (not 1 2) (doubled n)) #:when (< (note n) 10) n]
    [(== 7) 'seven]
    [(vector) 'empty]
    [(vector x x) 'twins]
    [(vector 'tag (vector y _)) y]
    [(vector a b ..2 c) (list a b c)]
    [(vector a _ ___) a]
    ['() 'null]
    ['(1 2) 'quoted]
    [(or (list 'left x _) (list 'right _ x)) x]
    [`(sum ,a ,@rest) (list a rest)]
    [`(pair ,a . ,b) (list a b)]
    [`(spliced ,@(list a b) end) (list a b)]
    [(list a (not a)) 'different]
    [(list* 'star a b) (list a b)]
    [(list a b __2) b]
    [(cons (var ...) 5) 'five]
    [(box (and whole (app values (? symbol?)))) whole]
    [(arity-at-least n) n]
    [(mcons a _) a]
    [(regexp (regexp (string #\^ #\$)) (list _)) 'blank]))
(for ([value (list 0 'zero 1 3 7 8 (vector) (vector 1 1) (vector 1 2) (vector 'tag (vector 3 4))
                   (vector 1 2 3) (vector 1 2 3 4) '() '(1 2) '(left 1 2) '(right 1 2) '(sum 1 2 3)
                   '(pair 1 . 2) '(spliced 1 2 end) '(3 4) '(3 3) '(star 1 . 2) '(1 2 3) '(1 . 5)
                   (box 'b) (box 1) (arity-at-least 2) (mcons 1 2) (make-string 0))])
  (show (classify value)))

(define/match ((curried a) [b 2] #:c [c 3] . rest)
  [(1 _ _ '()) (list b c)]
  [(_ _ _ (list x ...)) x])

(show (let ([a 10]) (match '(1 1) [(list a (== a)) 'inner] [_ 'outer]))
      (match 1 [x (+ 1 (failure-cont))] [_ 5])
      (match 1 [x (match x [2 'inner] [_ (if (note #t) 'kept (failure-cont))])] [_ 'next])
      (let-syntax ([skip (syntax-rules () [(_) (failure-cont)])]) (match 1 [_ (skip)] [_ 'next]))
      (let ([x 'outer]) (match 1 [x #:when #f 'first] [_ x]))
      (match 7 [(app (λ (n) (quotient/remainder n 2)) q r) (list q r)])
      (match* ((note 1) (note 2)) [(a a) 'same] [(a b) (+ a b)])
      (match/values (values 1 2) [(a b) (- a b)])
      ((match-lambda [(list a) a]) '(1))
      ((match-lambda* [(list a b) b]) 1 2)
      ((match-lambda** [(a (cons b _)) (+ a b)]) 1 '(2))
      (let ([a 1]) (match-let ([(list a) '(2)] [b a]) (list a b)))
      (match-let* ([(list a) '(2)] [b a]) (list a b))
      (match-let loop ([(cons a rest) '(1 2 3)]) (if (null? rest) a (loop rest)))
      (match-let-values ([(a (list b)) (values 1 '(2))] [(c) 3]) (list a b c))
      (match-let*-values ([(a b) (values 1 2)] [(c) (+ a b)]) c)
      (match-letrec ([(list f) (list (λ (n) (if (= n 0) 'done (f (- n 1)))))]) (f 2))
      (let () (match-define (vector a (or (list b) b)) (vector 1 '(2))) (list a b))
      (let () (match-define-values (a _) (values 1 2)) a)
      (let () (match-define (list) '(1)) 'matched)
      ((curried 1) #:c 4)
      ((curried 2) 5 6 7))
