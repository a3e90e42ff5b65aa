#lang racket/base
(require (for-syntax racket/base racket/list racket/match "twice.rkt"))

(define-syntax-rule (computed expression)
  (let-syntax ([result (λ (stx) #`'#,(datum->syntax stx expression))]) (result)))

(define-for-syntax (factorial n) (if (zero? n) 1 (* n (factorial (sub1 n)))))
(begin-for-syntax
  (define-values (low high) (values 1 2))
  (define ((adder a) b #:times [times 1] . rest) (list* (* times (+ a b)) rest))
  (define-syntax-rule (with-hidden body) (let ([hidden 'macro]) (list hidden body))))

(computed (list (factorial 5) low high ((adder 1) 2) ((adder 1) 2 3 #:times 2))) ; => '(120 1 2 (3) (6 3))
(computed (let ([hidden 'user]) (with-hidden hidden))) ; => '(macro user)
(computed (let loop ([i 0] [sum 0]) (if (< i 5000) (loop (add1 i) (+ sum i)) sum))) ; => 12497500
(computed (for/list ([x '(a b c)] [i (in-naturals)] #:unless (= i 1) [j 2]) (list x j))) ; => '((a 0) (a 1) (c 0) (c 1))
(computed (for*/fold ([all '()] #:result (reverse all)) ([i 3] [j i]) (cons j all))) ; => '(0 0 1)
(computed (list (for/and ([i 0]) #f) (for/or ([i 5]) (and (> i 2) i)) (for/sum ([i 4]) i))) ; => '(#t 3 6)
(computed `(1 ,@(map - '(2 3)) #(,low) . ,high)) ; => '(1 -2 -3 #(1) . 2)
(computed (cond [(assq 'b '((a 1) (b 2))) => cadr] [else 0])) ; => 2
(computed (case (* 2 3) [(2 3) 'prime] [(6) 'composite] [else 'other])) ; => 'composite
(computed (match '(1 (2 3) 4) [(list a) a] [(list (? odd?) (cons b _) c ...) (cons b c)])) ; => '(2 4)
(computed (list (modulo -7 2) (remainder -7 2) (quotient -7 2) (expt 2 10))) ; => '(1 -1 -3 1024)
(computed (list (sort '(3 1 2) <) (remove 1 '(2 1 1)) (foldr cons '() '(1 2)) (last '(1 2)))) ; => '((1 2 3) (2 1) (1 2) 2)
(computed (string->symbol (string-append (substring "abc" 1) (format "-~a~a" 1 'y)))) ; => 'bc-1y
(computed (let ([seen (make-hash)] [count 0])
            (for-each (λ (x) (hash-set! seen x #t) (set! count (add1 count))) '(a b))
            (list count (hash-ref seen 'a) (hash-ref seen 'c (λ () 0))))) ; => '(2 #t 0)
(computed (map (λ (it) (and it (string->symbol it))) (regexp-match #rx".*-(.*)(x)?$" "a-b-c"))) ; => '(a-b-c c #f)
(computed (string->symbol (regexp-replace* #px"(\\d+)[.-]" "a1-b22.c" "\\1&"))) ; => 'a11-b2222.c
(computed (match (remove-duplicates '(1 2 1 3)) [(list* a b rest) (list b a rest)])) ; => '(2 1 (3))
(computed (hash-ref (for/hash ([i 3]) (values i (* i i))) 2)) ; => 4
(computed (list (= 0.0 -0.0 0.0) (<= +nan.0 1.0) (> 2.5 1.0) (<= 1 1 2) (< 1 1))) ; => '(#t #f #t #t #f)

(define-syntax (doubled stx) (twice (cadr (syntax->list stx))))
(let ([+ list]) (doubled 4)) ; => 8
