#lang racket/base
;; A generated program: S-expressions in which accesses and possible mistakes are marked.

(require racket/list)

(provide (struct-out site)
         (struct-out slip)
         pick
         one-of
         or-slip
         slips-in
         sites-in
         commit-slips
         size
         write-program)

;; The operator of an access. `name` is how it is written, which may be an alias of `primitive`.
(struct site (name primitive))

;; A place where the program is right as generated, and wrong or nearly so in a mutant.
(struct slip (right wrong))

(define (pick options) (list-ref options (random (length options))))

;; Evaluates one of the expressions.
(define-syntax-rule (one-of option ...) ((pick (list (λ () option) ...))))

(define-syntax-rule (or-slip right wrong ...) (slip right (one-of wrong ...)))

(define (collect wanted? tree)
  (remove-duplicates
   (let walk ([tree tree] [found '()])
     (cond [(wanted? tree) (cons tree (if (slip? tree) (walk (slip-right tree) found) found))]
           [(pair? tree) (walk (car tree) (walk (cdr tree) found))]
           [else found]))
   eq?))

(define (slips-in tree) (collect slip? tree))
(define (sites-in tree) (collect site? tree))

;; The program in which these slips are made, and no others.
(define (commit-slips tree made)
  (let walk ([tree tree])
    (cond [(slip? tree) (walk (if (memq tree made) (slip-wrong tree) (slip-right tree)))]
          [(pair? tree) (cons (walk (car tree)) (walk (cdr tree)))]
          [else tree])))

(define (size tree) (if (pair? tree) (+ (size (car tree)) (size (cdr tree))) 1))

(define header #<<END
#lang racket
(require racket/fixnum racket/flonum racket/unsafe/ops ffi/vector
         (rename-in racket/base [vector-ref renamed-ref]))
(define-syntax-rule (macro-ref v i) (vector-ref v i))

END
  )

;; Writes a module, and returns a table from each site to its line and column.
(define (write-program forms port)
  (define places (make-hasheq))
  (define (write-form form indent)
    (cond [(site? form)
           (define-values (line column _) (port-next-location port))
           (hash-set! places form (cons line (add1 column)))
           (write (site-name form) port)]
          [(and (pair? form) (list? form))
           (define broken? (> (size form) 24))
           (write-string "(" port)
           (for ([item form] [position (in-naturals)])
             (cond [(zero? position) (void)]
                   [(and broken? (or (> position 1) (pair? (car form))))
                    (newline port)
                    (write-string (make-string (+ indent 2) #\space) port)]
                   [else (write-string " " port)])
             (write-form item (+ indent 2)))
           (write-string ")" port)]
          [else (write form port)]))
  (port-count-lines! port)
  (write-string header port)
  (for ([form forms])
    (write-form form 0)
    (newline port))
  places)
