#lang racket/base
;; The same as guards.rkt, for typed functions with an untyped caller.

(module functions typed/racket/base
  (provide at slice twice first-letter fill!)

  (: at (All (A) (-> (Vectorof A) Integer A)))
  (define (at v i) (vector-ref v i))

  (: slice ((Vectorof Integer) Integer Integer -> (Listof Integer)))
  (define (slice v from to) (for/list ([i (in-range from to)]) (vector-ref v i)))

  (: inner (-> (Vectorof Integer) Integer Integer))
  (define (inner v i) (vector-ref v i))
  (: twice (-> (Vectorof Integer) Integer Integer))
  (define (twice v i) (+ (inner v i) (inner v (+ i 1))))

  (: first-letter (-> String Integer Char))
  (define (first-letter text skipped) (string-ref text skipped))

  (: fill! (-> (Mutable-Vectorof Integer) Integer (Vectorof Integer)))
  (define (fill! v item)
    (for ([i (in-range (vector-length v))]) (vector-set! v i item))
    v))

(module+ main
  (require racket/list (submod ".." functions))
  (define vectors (list (vector) (vector 1) (vector 3 2 1)))
  (define numbers (range -2 5))
  (define (try functions . choices)
    (for* ([function functions] [arguments (apply cartesian-product choices)])
      (writeln (with-handlers ([exn:fail? (λ (_) 'failed)]) (apply function arguments)))))
  (try (list at twice fill!) vectors numbers)
  (try (list slice) vectors numbers numbers)
  (try (list first-letter) '("" "ab") numbers))
