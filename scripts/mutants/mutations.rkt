#lang racket/base
;; The small mistakes that can be made in a module, each a change to one expression.

(require racket/list
         racket/match
         syntax/modread)

(provide (struct-out mutation) read-module mutations-of mutated describe)

;; `change` is `(become NAME)`, `(apply NAME)` or `(yield BOOLEAN)`. The last still runs the test.
(struct mutation (target change))

(define (read-module file)
  (call-with-input-file file
    (λ (port)
      (port-count-lines! port)
      (with-module-reading-parameterization (λ () (read-syntax file port))))))

(define near-comparisons '((< . <=) (<= . <) (> . >=) (>= . >)))

(define (named? pattern name) (and (symbol? name) (regexp-match? pattern (symbol->string name))))

(define (nudged target) (list (mutation target '(apply add1)) (mutation target '(apply sub1))))
(define (forced target . truths) (map (λ (truth) (mutation target `(yield ,truth))) truths))

;; Those whose target is this form or one of its parts.
(define (mutations-at form parts proved)
  (define head (and (pair? parts) (syntax-e (first parts))))
  (match* (head parts)
    [(_ (list* operator _ index _)) #:when (memv (syntax-position operator) proved) (nudged index)]
    [((or '< '<= '> '>=) (cons operator _))
     (list (mutation operator `(become ,(cdr (assq head near-comparisons)))))]
    [((? (λ (name) (named? #px"^((unsafe-)?fx[<>]?=?|=)$" name))) (list _ _ limit)) (nudged limit)]
    [('if (list* _ test _)) (forced test #t #f)]
    [('when (list* _ test _)) (forced test #t)]
    [('unless (list* _ test _)) (forced test #f)]
    [('and (cons _ tests)) (append-map (λ (test) (forced test #t)) (drop-right tests (min 1 (length tests))))]
    [('cond (cons _ clauses))
     (for*/list ([clause (filter-map syntax->list clauses)]
                 #:when (and (pair? clause) (not (eq? (syntax-e (first clause)) 'else))))
       (mutation (first clause) '(yield #f)))]
    [((? (λ (name) (named? #px"^(make|build)-(\\w*vector|bytes|string)$" name))) (list* _ size _))
     (list (mutation size '(apply sub1)))]
    [((? (λ (name) (named? #px"(vector|bytes|string)-length$" name))) (list _ _)) (nudged form)]
    [('in-range (list* _ limit _)) (nudged limit)]
    [((or 'add1 'sub1 '+ '-) (list* _ _ _)) (nudged form)]
    [(_ _) '()]))

(define (mutations-in form proved)
  (define parts (or (syntax->list form) '()))
  (match (map syntax-e parts)
    [(cons (or 'quote 'quasiquote 'define-syntax 'begin-for-syntax 'module+ 'module*) _) '()]
    [(list _ ... '... _ ...) (append-map (λ (part) (mutations-in part proved)) parts)]
    [_ (append (mutations-at form parts proved)
               (append-map (λ (part) (mutations-in part proved)) parts))]))

(define (holds? form position) (<= 0 (- position (syntax-position form)) (syntax-span form)))

;; `proved` has the position of each proved access's operator.
(define (mutations-of source proved)
  (define forms
    (match (syntax->list source)
      [(list _ _ _ wrapped) (rest (syntax->list wrapped))]
      [(list* _ _ _ forms) forms]))
  (for*/list ([form forms]
              #:when (ormap (λ (position) (holds? form position)) proved)
              [mutation (mutations-in form proved)])
    mutation))

(define (mutated text m)
  (define start (sub1 (syntax-position (mutation-target m))))
  (define end (+ start (syntax-span (mutation-target m))))
  (define original (substring text start end))
  (string-append (substring text 0 start)
                 (match (mutation-change m)
                   [`(become ,name) (symbol->string name)]
                   [`(apply ,name) (format "(~a ~a)" name original)]
                   [`(yield ,truth) (format "(begin ~a ~a)" original truth)])
                 (substring text end)))

(define (describe m)
  (define target (mutation-target m))
  (format "~a at ~a:~a" (mutation-change m) (syntax-line target) (add1 (syntax-column target))))
