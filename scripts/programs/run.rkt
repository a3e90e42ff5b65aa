#lang racket/base
;; Runs a program in Racket on edge arguments, and compares what its accesses do with their verdicts.

(require ffi/vector
         racket/fixnum
         racket/flonum
         racket/list
         racket/match
         racket/runtime-path
         (only-in "runtime.rkt" gave-up? refuel! watched)
         "tree.rkt")

(provide (struct-out row) (struct-out fault) (struct-out outcome) run-program)

(struct row (verdict reason annotation))

;; `call` is the one that showed it, if one did.
(struct fault (kind site call))

;; `reached` and `failed` are lists of sites.
(struct outcome (reached failed faults))

(define-runtime-path runtime "runtime.rkt")
(define-namespace-anchor anchor)

(define namespace
  (parameterize ([current-namespace (namespace-anchor->empty-namespace anchor)])
    (for-each namespace-require `(racket racket/fixnum racket/flonum ffi/vector ,runtime))
    (current-namespace)))

;; ---- Instrumenting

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

;; `watchers` maps each site to its stand-in. An annotation is evaluated on entry to the function
;; that binds the last of its parameters, and its value is handed to the stand-in.
(define (instrument tree rows watchers)
  ;; One that gives a type cannot be evaluated, so it is not judged.
  (define (annotation-of site)
    (define annotation (row-annotation (hash-ref rows site)))
    (and (not (memq ': (flatten annotation))) annotation))
  (define all-parameters (parameters-within tree))
  (define (parameters-in site)
    (filter (λ (x) (memq x all-parameters)) (flatten (annotation-of site))))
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
                `[,(cdr pair) (with-handlers ([exn:fail? (λ (_) #f)]) ,(annotation-of (car pair)))])
          ,@(map (λ (form) (walk form inner visible)) body))))
    (match tree
      [`(,(? site? site) ,operands ...)
       `(',(hash-ref watchers site) ,(hash-ref flags site #f) ,@(each operands))]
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
      [`(,(and head (or 'for/fold 'for/foldr)) ,accumulators ,clauses ,body ...)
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

;; The module's body as an expression, whose value pairs each export's name with the export.
(define (as-expression forms)
  (define-values (provides definitions)
    (partition (match-lambda [(cons 'provide _) #t] [_ #f]) forms))
  `(let ()
     ,@definitions
     (list ,@(for/list ([export (append-map cdr provides)])
               (match export
                 [`(contract-out [,name ,c]) `(cons ',name (contract ,c ,name 'module 'caller))]
                 [name `(cons ',name ,name)])))))

;; ---- Arguments

(define edge-numbers
  (list 0.0 -0.0 1.0 2.0 0.5 1.5 -0.5 1/2 3/2 5/2 -1/2 +nan.0 +nan.0 +inf.0 -inf.0 1e18 -1e18 255 256
        (sub1 (expt 2 60)) (- (expt 2 60)) (expt 2 59) (expt 2 60) (expt 2 64) (- (expt 2 64))
        (add1 (expt 2 53)) (expt 2.0 53) +i 1+i 1.0+0.0i #f))

;; A parameter's name starts with the kind of value that it is meant to hold.
(define (argument-for parameter)
  (define count (pick '(0 0 1 1 2 2 3 4 5 8)))
  (match (regexp-replace #px"\\d+$" (symbol->string parameter) "")
    ["v" `(vector ,@(for/list ([_ count]) (- (random 7) 1)))]
    ["s" `(make-string ,count)]
    ["b" `(make-bytes ,count)]
    ["fl" `(make-flvector ,count)]
    ["fx" `(make-fxvector ,count)]
    ["h" `(make-s16vector ,count)]
    [_ (if (zero? (random 4)) (pick edge-numbers) (pick '(-2 -1 -1 0 0 0 1 1 1 2 2 3 3 4 5 7 8)))]))

(define constructors
  (hasheq 'vector vector 'make-string make-string 'make-bytes make-bytes 'make-flvector make-flvector
          'make-fxvector make-fxvector 'make-s16vector make-s16vector))

(define (argument-value argument)
  (if (pair? argument) (apply (hash-ref constructors (car argument)) (cdr argument)) argument))

(define (parameters-of name forms)
  (define formals
    (for/or ([form forms])
      (match form
        [(list* (or 'define 'define/contract) (cons (== name) formals) _) (flatten-dotted formals)]
        [`(define ,(== name) (case-lambda ,clauses ..1)) (flatten-dotted (car (pick clauses)))]
        [_ #f])))
  (filter symbol? (map (λ (x) (if (and (pair? x) (zero? (random 2))) (car x) x)) (or formals '()))))

;; ---- Judging

(define calls-for-each-program 60)

(define (judge forms rows)
  (define-values (reached failed faults) (values (make-hasheq) (make-hasheq) '()))
  ;; For the current call: whether each site that it reached has been in bounds throughout.
  (define safe-so-far (make-hasheq))
  (define call #f)
  (define (fault! kind site)
    (unless (memq site (map fault-site faults)) (set! faults (cons (fault kind site call) faults))))
  (define ((report site) in-bounds? met?)
    (hash-set! reached site #t)
    (hash-update! safe-so-far site (λ (safe?) (and safe? in-bounds?)) #t)
    (unless in-bounds?
      (hash-set! failed site #t)
      (cond [(equal? (row-verdict (hash-ref rows site)) "proved") (fault! 'proved-but-fails site)]
            [met? (fault! 'annotation-met-but-fails site)])))
  (define watchers
    (for/hasheq ([site (sites-in forms)])
      (values site (watched (site-primitive site) (report site)))))
  (refuel!)
  (define exports (eval (instrument (as-expression forms) rows watchers) namespace))
  (for ([_ (if (null? exports) 0 calls-for-each-program)])
    (match-define (cons name function) (pick exports))
    (set! call (cons name (map argument-for (parameters-of name forms))))
    (hash-clear! safe-so-far)
    (refuel!)
    (with-handlers ([(λ (raised) (not (exn:break? raised))) void])
      (call-with-continuation-prompt (λ () (apply function (map argument-value (cdr call)))))
      ;; Only a call that returned has run its loops to their ends.
      (for ([(site safe?) safe-so-far])
        (when (and safe? (equal? (row-verdict (hash-ref rows site)) "refuted"))
          (fault! 'refuted-but-safe site)))))
  (outcome (hash-keys reached) (hash-keys failed) faults))

;; An outcome, or a message if Racket rejects the program. `rows` has a row for each site.
(define (run-program forms rows)
  (define result "it did not stop")
  (define worker
    (parameterize ([current-pseudo-random-generator (make-pseudo-random-generator)]
                   [error-print-context-length 0]
                   [error-value->string-handler (λ (value width) "...")])
      (random-seed 1)
      (thread (λ ()
                (set! result (with-handlers ([exn:fail? exn-message] [gave-up? (λ (_) result)])
                               (judge forms rows)))))))
  ;; Fuel stops every generated loop. Shrinking can make one that takes none.
  (let wait ()
    (unless (or (sync/timeout 1 worker) (> (current-process-milliseconds worker) 5000)) (wait)))
  (kill-thread worker)
  result)
