#lang racket/base
;; Every call of an access under its own name, as Racket's reader alone sees it. Nothing is
;; expanded, so this works on code that does not compile, and on templates that are never used.
(require racket/list racket/match "driver.rkt")

(define (call? name operands)
  (and (access-name? name)
       (= (length operands) (if (regexp-match? #rx"!$" (symbol->string name)) 3 2))))

(define (parts form)
  (let loop ([datum (syntax-e form)])
    (cond [(pair? datum) (cons (car datum) (loop (cdr datum)))]
          [(and (syntax? datum) (pair? (syntax-e datum))) (loop (syntax-e datum))]
          [else '()])))

(define (calls form)
  (define items (parts form))
  (define (within forms) (append-map calls forms))
  (define (bodies clauses) (within (append-map (λ (it) (rest* (parts it))) clauses)))
  (match (map syntax-e items)
    [(cons (or 'quote 'require 'provide '#%require '#%provide) _) '()]
    [(list 'quasiquote _) (unquoted-calls (second items))]
    [(list* 'case _ _) (append (calls (second items)) (bodies (cddr items)))]
    [(list* (or 'syntax-rules 'syntax-id-rules) _ _) (bodies (cddr items))]
    [(list* 'syntax-case _ _ _) (append (calls (second items)) (bodies (cdddr items)))]
    [(list* (? definer?) _ _) (within (cddr items))]
    [(cons name operands)
     ;; By convention square brackets hold a clause, never a call.
     #:when (and (call? name operands) (not (syntax-property form 'paren-shape)))
     (cons (cons (first items) name) (within items))]
    [_ (within items)]))

(define (unquoted-calls form)
  (match (memf (λ (it) (memq (syntax-e it) '(unquote unquote-splicing))) (parts form))
    [(list _ code) (calls code)]
    [_ (append-map unquoted-calls (parts form))]))

(define (rest* items) (if (null? items) '() (cdr items)))

(define (definer? name)
  (and (symbol? name) (regexp-match? #rx"^define" (symbol->string name))))

;; A language such as FrTime has a `vector-ref` of its own, which is not an access.
(define (rebound-by? language name)
  (parameterize ([current-namespace (make-base-empty-namespace)])
    ;; The language of code that does not compile may not be there.
    (with-handlers ([exn:fail? (λ (_) #f)])
      (namespace-require `(for-label ,language))
      (match (identifier-label-binding (namespace-symbol->identifier name))
        [(cons home _) (path? (resolved-module-path-name (module-path-index-resolve home)))]
        [_ #f]))))

(define (module-calls path)
  (define form (read-module path))
  (define all (calls form))
  (define rebound
    (match (syntax->datum form)
      [(list* 'module _ language _)
       (filter (λ (name) (rebound-by? language name)) (remove-duplicates (map cdr all)))]
      [_ '()]))
  (filter-not (λ (call) (memq (cdr call) rebound)) all))

(module+ main
  (answer-for-each-file module-calls))
