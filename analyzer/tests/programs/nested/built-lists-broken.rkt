#lang racket/base
;; What every turn puts on a list holds of each member of it.
(provide (all-defined-out))

(define (odd-slots v)
  (define slots (for/list ([i (in-range (vector-length v))] #:when (odd? i)) i))
  (for/list ([i slots]) (vector-ref v i))) ; => proved elements

(define (by-recursion v)
  (define (from i) (if (= i (vector-length v)) '() (cons i (from (add1 i)))))
  (for/list ([i (in-list (from 0))]) (vector-ref v i))) ; => proved

(define (by-assignment v)
  (define seen '())
  (for ([i (vector-length v)]) (set! seen (cons i seen)))
  (for/list ([i seen]) (vector-ref v i))) ; => proved

(define (falling-stack v)
  (let loop ([stack '()] [i 0])
    (cond [(= i (vector-length v)) stack]
          [(and (pair? stack) (negative? (vector-ref v (car stack)))) (loop (cdr stack) i)] ; => proved
          [else (loop (cons i stack) (add1 i))])))

(define (labelled v)
  (for/list ([entry (for/list ([i (vector-length v)]) (cons 'slot i))])
    (vector-ref v (cdr entry)))) ; => proved

(define (even-rows width)
  (for* ([row (for/list ([_ 3]) (make-vector width))] [j (in-range width)])
    (vector-ref row j))) ; => proved

;; client: (next-slots (vector 1))
(define (next-slots v)
  (for/list ([i (for/list ([i (vector-length v)]) (add1 i))]) (vector-ref v i))) ; => fails

;; client: (seeded (vector 1))
(define (seeded v)
  (define slots (for/fold ([slots '(1)]) ([i (vector-length v)]) (cons i slots)))
  (for/list ([i slots]) (vector-ref v i))) ; => fails

;; client: (sentinel (vector 1))
(define (sentinel v)
  (define (from i) (if (= i (vector-length v)) (list i) (cons i (from (add1 i)))))
  (for/list ([i (in-list (from 0))]) (vector-ref v i))) ; => fails

;; client: (widening-rows)
(define (widening-rows)
  (for/fold ([rows '()]) ([width (in-range 1 3)])
    (define all (cons (make-vector width) rows))
    (for ([row (in-list all)]) (vector-ref row (sub1 width))) ; => fails
    all))

;; No member is ever added, which must not show that the other branch is dead.
;; client: (none-at-all (vector))
(define (none-at-all v)
  (define slots (for/list ([i (vector-length v)]) i))
  (if (pair? slots)
      (vector-ref v (car slots)) ; => proved
      (vector-ref v 0))) ; => fails

;; client: (vector-for-a-tail)
(define (vector-for-a-tail)
  (define chain (for/fold ([chain (vector 9)]) ([i 1]) (cons i chain)))
  (for ([i (cdr chain)]) (vector-ref (vector 'a) i))) ; => fails
