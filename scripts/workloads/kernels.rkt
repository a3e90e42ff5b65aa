#lang racket/base
;; Array-heavy untyped programs. Prints each one's result; with `--time`, its least CPU time in ms.
(require racket/flonum)

(define (sieve n)
  (define composite (make-bytes n 0))
  (for/sum ([i (in-range 2 n)] #:when (eq? 0 (bytes-ref composite i)))
    (let strike ([j (+ i i)])
      (when (< j n)
        (bytes-set! composite j 1)
        (strike (+ j i))))
    1))

(define (insertion-sort n)
  (define v (build-vector n (λ (i) (modulo (* i 7919) 10007))))
  (for ([i (in-range 1 n)])
    (define item (vector-ref v i))
    (let shift ([j i])
      (cond [(and (> j 0) (> (vector-ref v (- j 1)) item))
             (vector-set! v j (vector-ref v (- j 1)))
             (shift (- j 1))]
            [else (vector-set! v j item)])))
  (vector-ref v (quotient n 2)))

(define (smooth n rounds)
  (define xs (make-flvector n 0.0))
  (for ([i (in-range n)]) (flvector-set! xs i (->fl (modulo i 17))))
  (for* ([_ (in-range rounds)] [i (in-range 1 (- n 1))])
    (flvector-set! xs i (fl* 0.5 (fl+ (flvector-ref xs (- i 1)) (flvector-ref xs (+ i 1))))))
  (flvector-ref xs 1))

(define (coin-change total)
  (define ways (make-vector (+ total 1) 0))
  (vector-set! ways 0 1)
  (for* ([coin (in-range 1 300)] [sum (in-range coin (+ total 1))])
    (vector-set! ways sum (bitwise-and #xFFFFFF (+ (vector-ref ways sum) (vector-ref ways (- sum coin))))))
  (vector-ref ways total))

(define (least-time run)
  (for/fold ([least +inf.0]) ([_ 7])
    (define-values (_results cpu _real gc) (time-apply run '()))
    (min least (- cpu gc))))

(module+ main
  (define timing? (equal? (current-command-line-arguments) '#("--time")))
  (for ([name '(sieve insertion-sort smooth coin-change)]
        [run (list (λ () (sieve 10000000)) (λ () (insertion-sort 12000))
                   (λ () (smooth 10000 4000)) (λ () (coin-change 100000)))])
    (printf "~a ~a\n" name (if timing? (least-time run) (run)))))
