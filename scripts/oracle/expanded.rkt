#lang racket/base
;; Every reference to an access primitive in a fully expanded module, at any phase, whether it is
;; called or passed as a value.
(require racket/list racket/match racket/path syntax/kerncase "driver.rkt")

(define homogeneous-vectors (collection-file-path "vector.rkt" "ffi"))

;; The file being expanded, which is where its own variables are defined.
(define current-file (make-parameter #f))

;; The primitive that `id` stands for. A function is not an access just because it is called
;; `vector-ref`, but it is one if it is defined as `(define vector-ref unsafe-vector-ref)`.
(define (primitive-access id phase)
  (match (identifier-binding id phase)
    [(list* module (? access-name? name) _)
     (define-values (import _) (module-path-index-split module))
     (define home
       (if import (resolved-module-path-name (module-path-index-resolve module)) (current-file)))
     (cond [(primitive-module? home) name]
           [(path? home) (hash-ref (aliases home) name #f)]
           [else #f])]
    [_ #f]))

(define (primitive-module? name)
  (or (equal? name homogeneous-vectors)
      (and (symbol? name) (regexp-match? #rx"^#%" (symbol->string name)))))

(define known-aliases (make-hash))

;; From each variable of a module that is defined as an access, to that access.
(define (aliases path)
  (unless (hash-has-key? known-aliases path)
    (define table (make-hasheq))
    (hash-set! known-aliases path table)
    (parameterize ([current-file path])
      (for ([form (syntax->list (expanded-body path))])
        (kernel-syntax-case form #f
          [(define-values (name) value)
           (identifier? #'value)
           (hash-set! table (syntax-e #'name) (primitive-access #'value 0))]
          [_ (void)]))))
  (hash-ref known-aliases path))

(define (expanded-body path)
  (parameterize ([current-load-relative-directory (path-only path)])
    (syntax-case (expand (read-module path)) ()
      [(_ _ _ (_ body ...)) #'(body ...)])))

(define (accesses form phase)
  (define (within forms [phase phase])
    (append-map (λ (form) (accesses form phase)) (syntax->list forms)))
  (kernel-syntax-case/phase form phase
    [(module _ _ (_ body ...)) (within #'(body ...) 0)]
    [(module* _ language (_ body ...)) (within #'(body ...) (if (syntax-e #'language) 0 phase))]
    [(begin-for-syntax body ...) (within #'(body ...) (add1 phase))]
    [(define-syntaxes _ value) (accesses #'value (add1 phase))]
    [(define-values _ value) (accesses #'value phase)]
    [(#%plain-lambda _ body ...) (within #'(body ...))]
    [(case-lambda [_ body ...] ...) (within #'(body ... ...))]
    [(let-values ([_ value] ...) body ...) (within #'(value ... body ...))]
    [(letrec-values ([_ value] ...) body ...) (within #'(value ... body ...))]
    [(quote . _) '()]
    [(quote-syntax . _) '()]
    [(#%require . _) '()]
    [(#%provide . _) '()]
    [(#%variable-reference . _) '()]
    [(_ part ...) (within #'(part ...))]
    [_ (let ([operation (and (identifier? form) (primitive-access form phase))])
         (if operation (list (cons form operation)) '()))]))

(module+ main
  (answer-for-each-file
   (λ (path)
     (parameterize ([current-file path])
       (append-map (λ (form) (accesses form 0)) (syntax->list (expanded-body path)))))))
