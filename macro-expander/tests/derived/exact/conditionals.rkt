#lang racket
(require racket/splicing)
(define (note x) (write x) x)
(define (report thunk)
  (writeln (call-with-escape-continuation
            (λ (leave)
              (call-with-exception-handler (λ (e) (leave 'raised))
                                           (λ () (call-with-values thunk list)))))))
(define-syntax-rule (show e ...) (begin (report (λ () e)) ...))

(show (cond)
      (cond [(note #f) 1] [(note 2)] [else 3])
      (cond [(memv 2 '(1 2)) => length] [else 0])
      (cond [#f 1] [else (define x 2) (values x x)])
      (let ([else #f]) (cond [else 1]))
      (let ([=> 5]) (cond [1 => 2]))
      (let ([value 7]) (or #f value))
      (when (note 1) (define x 2) x)
      (unless 1 2)
      (list (and) (or) (and 1 2) (or #f 2) (nand 1 2) (nor #f #f) (implies #f 1) (implies 1 2))
      (and 1 2 3 4 5 6 7 8 9 (note 10) #f (note 12))
      (or #f (values 1 2)))
(for ([key (list 1 1.0 'a #\x '() '(1 2) #t 'else 12)])
  (show (case (note key)
          [(1 a) 'first]
          [() 'never]
          [(#\x () (1 2)) 'second]
          [(2 3 4 5 6 7 8 9 10 11 12 else) 'third]
          [else 'other])))

(show `(1 ,(note 2) ,@(note '(3 4)) 5 . ,(note 6))
      `(,@'(1) ,@2)
      `(1 ,@'() . 2)
      `#(1 ,(+ 1 1))
      `#(,@'(1 2) 3)
      `#&,(+ 1 1)
      `(1 `(2 ,(3 ,(+ 2 2)) ,@(5 ,@'(6 7))))
      `(a (b c) #(d))
      (let ([unquote 1]) `(a ,b)))

(show (begin0 (values 1 2) (note 3))
      (let ([x 1]) (begin0 x (set! x 2)))
      (let ([a 1] [b 2]) (set!-values (a b) (values b a)) (list a b))
      (local [(define x 1)] (define y (+ x 1)) y)
      (let ([n 1]) (splicing-let ([n (+ n 1)]) (define (get) n)) (list n (get)))
      (let ([n 1]) (splicing-local [(define n 5)] (define m n)) (list n m))
      ((thunk 1)))
