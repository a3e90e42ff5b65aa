#lang racket/base
;; Rewrites a program so that each site reports what it does, and each loop takes fuel.

(require racket/list
         racket/match
         "tree.rkt")

(provide instrument instrument-typed flatten-dotted)

(define (for-form? head)
  (and (symbol? head) (regexp-match? #rx"^for[*]?(/|$)" (symbol->string head))))

;; A loop may turn without reaching its body, so each level of its clauses takes a step.
(define (ticking-clauses nested? clauses)
  (match clauses
    [(list* (? keyword? keyword) test more)
     `(#:when (tick!) ,keyword ,test ,@(ticking-clauses nested? more))]
    [(cons clause more)
     `(,clause ,@(if nested? '(#:when (tick!)) '()) ,@(ticking-clauses nested? more))]
    [_ '(#:when (tick!))]))

;; An annotation's operators have Racket's meaning, though a library may rebind these.
(define (unshadowed annotation)
  (match annotation
    [(? list?) (map unshadowed annotation)]
    [_ (hash-ref (hasheq '< `',< 'sub1 `',sub1 'min `',min) annotation annotation)]))

;; `watchers` maps each site to its stand-in. An annotation is evaluated on entry to the function
;; that binds the last of its parameters, and its value is handed to the stand-in.
(define (instrument tree rows watchers)
  ;; One that gives a type cannot be evaluated, so it is not judged.
  (define (annotation-of site)
    (define annotation (row-annotation (hash-ref rows site)))
    (and (not (memq ': (flatten annotation))) annotation))
  (define all-parameters (parameters-within tree))
  (define parameters-by-site
    (for/hasheq ([site (sites-in tree)])
      (values site (filter (λ (x) (memq x all-parameters)) (flatten (annotation-of site))))))
  (define (parameters-in site) (hash-ref parameters-by-site site))
  (let walk ([tree tree] [flags (hasheq)] [bound '()])
    (define (inside form) (walk form flags bound))
    (define (each forms) (map inside forms))
    (define (function-body formals body)
      (define names (names-of formals))
      (define visible (append names bound))
      (define annotated
        (for/list ([site (sites-in body)]
                   #:when (ormap (λ (name) (memq name names)) (parameters-in site))
                   #:when (andmap (λ (name) (memq name visible)) (parameters-in site)))
          (cons site (gensym))))
      (define inner
        (for/fold ([flags flags]) ([pair annotated]) (hash-set flags (car pair) (cdr pair))))
      `((tick!)
        (let ,(for/list ([pair annotated])
                `[,(cdr pair) (with-handlers ([exn:fail? (λ (_) #f)])
                                ,(unshadowed (annotation-of (car pair))))])
          ,@(map (λ (form) (walk form inner visible)) body))))
    ;; Only the templates of a transformer run with the program.
    (define (in-templates tree)
      (match tree
        [`(syntax ,template) (list 'syntax (inside template))]
        [`(syntax/loc ,place ,template) (list 'syntax/loc place (inside template))]
        [`(syntax-rules . ,_) (each tree)]
        [(? list?) (map in-templates tree)]
        [_ tree]))
    (match tree
      [`(,(? site? site) ,operands ...)
       `(',(hash-ref watchers site) ,(hash-ref flags site #f)
         ,@(if (eq? (site-primitive site) 'contracted-call) (list (site-name site)) '())
         ,@(each operands))]
      [(? site?) `(curry ',(hash-ref watchers tree) #f)]
      [`(,(or 'define-syntax 'define-syntax-parameter 'define-sequence-syntax) . ,_)
       (in-templates tree)]
      [`(,(and head (or 'let-syntax 'syntax-parameterize)) ,bindings ,body ...)
       `(,head ,(in-templates bindings) ,@(each body))]
      [`(quote ,_) tree]
      [`(λ ,formals ,body ..1) `(λ ,(inside formals) ,@(function-body formals body))]
      [`(define (,name . ,formals) ,body ..1)
       `(define (,name . ,(inside formals)) ,@(function-body formals body))]
      [`(define/contract (,name . ,formals) ,contract ,body ..1)
       `(define/contract (,name . ,formals) ,contract ,@(function-body formals body))]
      [`(case-lambda (,formals ,bodies ..1) ...)
       `(case-lambda ,@(map (λ (formals body) (cons formals (function-body formals body))) formals
                            bodies))]
      [`(let ,(? symbol? name) ,(? list? bindings) ,body ..1)
       `(let ,name ,(each bindings) ,@(function-body bindings body))]
      [`(let/cc ,name ,body ...) `(begin0 (let/cc ,name ,@(each body)) (tick!))]
      [`(do ,bindings ,exit ,body ...) `(do ,(inside bindings) ,(inside exit) (tick!) ,@(each body))]
      [`(for/vector #:length ,count ,clauses ,body)
       `(for/vector #:length (vector-length (make-vector ,count))
          ,(ticking-clauses #f (inside clauses)) ,(inside body))]
      [`(for/flvector #:length . ,_) tree]
      [`(,(and head (or 'for/fold 'for/foldr 'for/lists)) ,accumulators ,clauses ,body ...)
       `(,head ,(inside accumulators) ,(ticking-clauses #f (inside clauses)) ,@(each body))]
      [`(,(? for-form? head) ,clauses ,body ...)
       `(,head ,(ticking-clauses (eq? head 'for*) (inside clauses)) ,@(each body))]
      [(? list?) (each tree)]
      [_ tree])))

(define (names-of formals)
  (filter symbol? (map (λ (x) (if (pair? x) (car x) x)) (flatten-dotted formals))))

(define (parameters-within tree)
  (append (match tree
            [(or `(λ ,formals . ,_) `(,(or 'define 'define/contract) (,_ . ,formals) . ,_)
                 `(let ,(? symbol?) ,formals . ,_))
             (names-of formals)]
            [`(case-lambda (,formals . ,_) ...) (append-map names-of formals)]
            [_ '()])
          (if (list? tree) (append-map parameters-within tree) '())))

(define (flatten-dotted formals)
  (cond [(pair? formals) (cons (car formals) (flatten-dotted (cdr formals)))]
        [(null? formals) '()]
        [else (list formals)]))

;; `sites` numbers the stand-ins. Annotations are not judged.
(define (instrument-typed tree sites)
  (let walk ([tree tree])
    (match tree
      [`(,(? site? site) ,operands ...) `(call-watcher ,(index-of sites site) ,@(map walk operands))]
      [`(let ,(? symbol? name) : ,type ,bindings ,body ...)
       `(let ,name : ,type ,bindings (tick!) ,@(map walk body))]
      [`(,(and head (or 'for 'for*)) ,clauses ,body ...) `(,head ,clauses (tick!) ,@(map walk body))]
      [(? list?) (map walk tree)]
      [_ tree])))
