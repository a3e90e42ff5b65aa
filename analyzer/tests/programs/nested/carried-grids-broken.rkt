#lang racket/base
;; A grid keeps its width round a loop, and until the moment that it escapes.
(provide (all-defined-out))

(define (collected width)
  (define grid (for/vector ([_ (in-range 3)]) (make-vector width 0)))
  (for* ([row (in-vector grid)] [j (in-range width)]) (vector-ref row j))) ; => proved elements

(define (filled-and-returned height width)
  (define grid (build-vector height (λ (_) (make-vector width 0))))
  (for* ([i (in-range height)] [j (in-range width)])
    (vector-set! (vector-ref grid i) j (* i j))) ; => proved
  grid)

(define (generations)
  (for/fold ([grid (make-vector 2 (make-vector 2))] #:result (void)) ([_ 5])
    (define row (vector-ref grid 1))
    (vector-ref row 1) ; => proved
    (make-vector 2 (make-vector 3))))

;; client: (shrinking)
(define (shrinking)
  (for/fold ([grid (make-vector 2 (make-vector 2))] #:result (void)) ([_ 5])
    (define row (vector-ref grid 1))
    (vector-ref row 1) ; => fails
    (make-vector 2 (make-vector 1))))

;; client: (ragged)
(define (ragged)
  (define grid (for/vector ([i (in-range 3)]) (make-vector i 0)))
  (for ([row (in-vector grid)]) (vector-ref row 0))) ; => fails

;; client: (replaced (vector (vector)))
(define (replaced other)
  (for/fold ([grid (vector (vector 1))] #:result (void)) ([_ 2])
    (define row (vector-ref grid 0))
    (vector-ref row 0) ; => fails
    other))

;; client: (written-by-its-old-name)
(define (written-by-its-old-name)
  (define first (vector (vector 1)))
  (for/fold ([grid first] #:result (void)) ([turn 2])
    (define row (vector-ref grid 0))
    (vector-ref row 0) ; => fails
    (vector-set! first 0 (vector))
    grid))

;; client: (escapes-on-an-earlier-turn)
(define (escapes-on-an-earlier-turn)
  (define grid (vector (vector 1)))
  (for ([_ 2])
    (define row (vector-ref grid 0))
    (vector-ref row 0) ; => fails
    (vector-fill! grid (vector))))

;; The callback returns a second time, after its caller has been given the grid.
;; client: (let* ([k #f] [grid (returned-twice (λ () (let/cc here (set! k here))))]) (vector-fill! grid (vector)) (k 0))
(define (returned-twice callback)
  (define grid (vector (vector 1)))
  (callback)
  (let ([row (vector-ref grid 0)])
    (vector-ref row 0) ; => fails
    grid))

;; So does the handler of a row that has a wrapper.
;; client: (let* ([k #f] [grid (wrapped-row (chaperone-vector (vector 1) (λ (v i x) (let/cc here (set! k here)) x) (λ (v i x) x)))]) (vector-set! grid 1 (vector)) (k 0))
(define (wrapped-row row)
  (define grid (vector row (vector 1)))
  (let ([first (vector-ref grid 0)]) (vector-ref first 0))
  (let ([second (vector-ref grid 1)])
    (vector-ref second 0) ; => fails
    grid))

;; client: (returned-to-a-recursive-call)
(define (returned-to-a-recursive-call)
  (let loop ([grid (vector (vector 1))] [outer? #t])
    (when outer?
      (vector-set! (loop (if outer? grid grid) #f) 0 (vector))
      (let ([row (vector-ref grid 0)])
        (vector-ref row 0))) ; => fails
    grid))
