#lang racket/base
;; Runs a program in Racket on edge arguments, and compares what its accesses do with their verdicts.

(require ffi/vector
         racket/fixnum
         racket/flonum
         racket/list
         racket/match
         racket/system
         (only-in "instrument.rkt" flatten-dotted)
         "load.rkt"
         (only-in "runtime.rkt" gave-up? refuel! watched)
         "tree.rkt")

(provide (struct-out fault) (struct-out outcome) interpret-programs! run-program)

;; `call` is the one that showed it, if one did.
(struct fault (kind site call))

;; `reached` and `failed` are lists of sites.
(struct outcome (reached failed faults))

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
        [`(library ,_ . ,forms) (let ([found (parameters-of name forms)]) (and (pair? found) found))]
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
  (define exports (load-program forms rows watchers))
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
                   [current-print void]
                   [error-value->string-handler (λ (value width) "...")])
      (random-seed 1)
      (thread (λ ()
                (set! result (with-handlers ([exn:fail? exn-message] [gave-up? (λ (_) result)])
                               (judge forms rows)))))))
  ;; Fuel stops every generated loop. Shrinking can make one that takes none.
  (let wait ()
    (unless (or (sync/timeout 1 worker) (> (current-process-milliseconds worker) 20000)) (wait)))
  (kill-thread worker)
  result)

;; Racket interprets a form larger than this limit, which is quicker than compiling a program that
;; runs 60 times. It reads the limit only when it starts, so `script` is started again.
(define (interpret-programs! script)
  (unless (getenv "PLT_CS_COMPILE_LIMIT")
    (putenv "PLT_CS_COMPILE_LIMIT" "1")
    (exit (apply system*/exit-code (find-executable-path (find-system-path 'exec-file))
                 (variable-reference->module-source script)
                 (vector->list (current-command-line-arguments))))))
