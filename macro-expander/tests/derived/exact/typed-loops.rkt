#lang typed/racket
(require racket/flonum)
(: note (All (A) (-> A A)))
(define (note x) (write x) x)

;; A break leaves only the innermost of the loops that `for` is split into.
(for* ([i : Integer (in-range 3)] [j : Integer (in-range 3)] #:break (= j 1)) (note (list i j)))
(for ([i (in-range 4)] #:when (odd? i) #:break (= i 3) [j (in-range 3)] #:final (= j 1)) (note j))
(for ([i (in-range 4)] #:when #t) #:break (= i 1) (note i))
(for : Void ([i (in-range 4)]) #:break (= i 2) (note i))
(for: (#:when #t [i : Integer (in-range 4)] #:break (= i 2)) : Void (note i))

(for*/list : (Listof Integer) ([i (in-range 3)] [j (in-range 3)] #:break (= j 1)) i)
(for/list ([([x : Symbol] [i : Integer]) (in-indexed '(a b))]) : (Listof Integer) i)
(for/fold: : Integer ([a : Integer 0]) ([i : Integer (in-range 4)]) (+ a i))
(for/fold ([#{a : Integer} 0] [b : Integer 1] #:result (* a b)) ([i (in-range 4)]) (values b (+ a b)))
(for/sum : Integer ([i (in-range 4)]) i)
(for/lists ([a : (Listof Integer)]) ([i (in-range 2)]) i)
(do : Integer ([i : Integer 0 (+ i 1)]) ((= i 3) i))

(for/vector : (Vectorof Integer) ([i (in-range 3)]) i)
(for/vector #:length 3 #:fill 9 ([i (in-range 2)]) : Integer i)
(for*/vector #:length 2 ([i (in-range 3)] [j (in-range (note 2))]) : Integer j)
(for/vector #:length 0 ([i (in-range (note 2))]) : Integer i)
(for/flvector: #:length -1 ([i (in-range 2)]) 1.0)
(for*/flvector: #:length 3 ([i (in-range 4)] [j (in-range (note 2))] #:break (= j 1)) 1.0)

(assert (note 1) positive?)
(let ([x : Any 1]) (with-asserts ([x number?] [x]) x))
