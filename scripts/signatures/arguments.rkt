#lang racket/base
;; Random and edge arguments, among them spies that note when a primitive runs their code.

(require ffi/vector
         racket/extflonum
         racket/fixnum
         racket/flonum)

(provide pick random-value random-like huge? spy? spy-calls set-spy-calls! code-ran? handler-ran?
         open-spying-port)

(define (pick options) (list-ref options (random (length options))))

(define code-ran? (make-parameter #f))
(define handler-ran? (make-parameter #f))

(struct spy (answer [calls #:mutable])
  #:property prop:procedure
  (λ (self . arguments)
    (code-ran? #t)
    (set-spy-calls! self (cons arguments (spy-calls self)))
    ((spy-answer self) arguments))
  #:property prop:custom-write (λ (self port mode) (code-ran? #t) (write-string "#<spy>" port))
  #:property prop:equal+hash
  (list (λ _ (code-ran? #t) #t) (λ _ (code-ran? #t) 1) (λ _ (code-ran? #t) 2)))

(define (random-spy)
  (spy (pick (list (λ (_) #t) (λ (_) #f) (λ (_) #\a) (λ (_) (zero? (random 2))) length)) '()))

(define (open-spying-port)
  (define source (open-input-bytes (subbytes #"a\316\273c\377" 0 (random 6))))
  (make-input-port 'spy (λ (buffer) (code-ran? #t) (read-bytes-avail!* buffer source)) #f void))

(define (small-integer) (- (random 8) 2))

(define (edge-integer)
  (define power (expt 2 (pick '(3 5 6 7 8 15 16 30 31 32 53 58 59 60 61 63 64 1400))))
  (* (pick '(1 1 -1)) (+ power (pick '(-4 -1 0 1)))))

(define (random-float)
  (case (random 4)
    [(0) (pick '(+nan.0 +inf.0 -inf.0 0.0 -0.0 1e-300 1e300 0.49999999999999994))]
    [(1) (exact->inexact (edge-integer))]
    [(2) (exact->inexact (small-integer))]
    [else (/ (- (random 24) 12.0) 4.0)]))

(define (random-fraction) (/ (pick (list (small-integer) (edge-integer))) (pick '(2 3 -2))))

(define (random-complex) (pick '(+i -i 1+i 1-i 2+2i 1.0+0.0i 0.0+1.0i +nan.0+1.0i 1/2+i)))

(define (random-char) (pick '(#\a #\A #\0 #\nul #\ß #\λ #\space #\U10FFFF)))

(define (several make) (for/list ([_ (random 5)]) (make)))

(define (random-list)
  (several (pick (list small-integer small-integer random-char random-float random-spy
                       (λ () (cons (small-integer) 0))
                       (λ () (several small-integer))))))

(define (random-pair)
  (let tree ([depth 0])
    (if (< (random 4) depth) (small-integer) (cons (tree (add1 depth)) (tree (add1 depth))))))

(define (handler . arguments) (handler-ran? #t) (car (reverse arguments)))

(define (random-vector)
  (define plain (list->vector (random-list)))
  (pick (list plain plain (vector->immutable-vector plain)
              (chaperone-vector plain handler handler))))

(define (random-homogeneous)
  (define (extremes make least most) (λ () (make (several (λ () (pick (list least 0 most)))))))
  (define (signed make bits) (extremes make (- (expt 2 (sub1 bits))) (sub1 (expt 2 (sub1 bits)))))
  (define (unsigned make bits) (extremes make 0 (sub1 (expt 2 bits))))
  ((pick (list (signed list->s8vector 8)
               (signed list->s16vector 16) (unsigned list->u16vector 16)
               (signed list->s32vector 32) (unsigned list->u32vector 32)
               (signed list->s64vector 64) (unsigned list->u64vector 64)
               (λ () (list->f32vector (several random-float)))
               (λ () (list->f64vector (several random-float)))))))

(define (random-other)
  (pick (list #t #f #f "~a" (void) eof 'a 'b '#:k (box 1) (hash 1 2) (string->path "p") #'x #rx"a"
              (current-pseudo-random-generator) exact-integer? 1.0t0
              (chaperone-box (box 1) handler handler))))

(define makers
  (list small-integer small-integer small-integer edge-integer random-float random-fraction
        random-complex random-char random-list random-pair random-vector random-homogeneous
        random-spy random-other random-other open-spying-port
        (λ () (apply string (several random-char)))
        (λ () (apply bytes (several (λ () (pick '(0 97 206 187 255))))))
        (λ () (apply flvector (several random-float)))
        (λ () (apply fxvector (several small-integer)))
        (λ () (if (extflonum-available?) (make-extflvector (random 4)) 0))))

(define (random-value) ((pick makers)))

;; A value that a function which took `x` may take too.
(define (random-like x)
  (cond [(number? x)
         (define near (pick (list x (+ x 1) (- x 1) (- x) (exact->inexact x))))
         ((pick (list small-integer small-integer edge-integer random-float random-fraction
                      random-complex (λ () near))))]
        [(spy? x) (random-spy)]
        [(list? x) (random-list)]
        [(vector? x) (random-vector)]
        [(char? x) (random-char)]
        [(string? x) (apply string (several random-char))]
        [else (random-value)]))

;; Whether the value, taken as a size, would fill the memory.
(define (huge? x) (and (number? x) (not (<= (magnitude x) 300))))
