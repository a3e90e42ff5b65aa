#lang racket/base
;; Compiles a library once with all its mutations switched off, and runs it with each switched on.

(require racket/list
         racket/match
         racket/path
         racket/runtime-path
         syntax/modresolve
         "mutations.rkt"
         "runtime.rkt")

(provide prepare outcome-reached outcome-failed-among)

(define-runtime-path runtime "runtime.rkt")
(define-namespace-anchor anchor)

;; Lists of the accesses' numbers.
(struct outcome (reached failed))

(define (outcome-failed-among o accesses) (filter (λ (i) (memv i accesses)) (outcome-failed o)))

(define (change-code m)
  (match (mutation-change m)
    [`(become ,name) `(mutant:λ (_) ,name)]
    [`(apply ,name) name]
    [`(yield ,truth) `(mutant:λ (_) ,truth)]))

(define (instrument source positions mutations)
  (define by-target (make-hasheq))
  (for ([m mutations] [number (in-naturals)])
    (hash-update! by-target (mutation-target m) (λ (others) (cons (cons number m) others)) '()))
  (define (rebuilt form)
    (define parts (syntax->list form))
    (define number (and (pair? parts) (index-of positions (syntax-position (first parts)))))
    (match (and parts (map walk parts))
      [#f form]
      [(list* operator container index more)
       #:when number
       ;; The value to store comes first, since an access in it may be the check for this one.
       (define stored (map (λ (_) 'mutant:x) more))
       `(mutant:let ([mutant:c ,container] [mutant:i ,index] ,@(map list stored more))
                    (mutant:watch ,number mutant:c mutant:i)
                    (,operator mutant:c mutant:i ,@stored))]
      [parts (datum->syntax #f parts form form)]))
  (define (walk form)
    (for/fold ([code (rebuilt form)]) ([entry (hash-ref by-target form '())])
      `(mutant:changed ,(car entry) ,(change-code (cdr entry)) ,code)))
  (define-values (language body)
    (match (syntax->list source)
      [(list _ _ language wrapped) (values language (rest (syntax->list wrapped)))]
      [(list* _ _ language body) (values language body)]))
  `(module library ,language
     (#%require (prefix mutant: (file ,(path->string runtime)))
                (rename racket/base mutant:let let)
                (rename racket/base mutant:λ λ))
     ,@(map walk body)))

(define (share! from module-path) (namespace-attach-module from module-path (current-namespace)))

;; Declares the library and the workload in a new namespace, where their imports are instantiated.
(define (declare file code workload)
  (parameterize ([current-namespace (make-base-namespace)])
    (share! (namespace-anchor->empty-namespace anchor) runtime)
    (eval code)
    (eval `(module workload racket/base (require 'library (file ,(path->string runtime))) ,@workload))
    (define imports
      (for*/list ([module '('library 'workload)]
                  [import (cdr (assv 0 (module->imports module)))]
                  [path (in-value (resolve-module-path-index import file))]
                  #:when (path? path))
        (dynamic-require path #f)
        path))
    (values (current-namespace) imports)))

;; Returns a function that runs the workload, from the library's start, under a mutation or #f.
;; The run with #f comes first, and sets how many steps the others get.
(define (prepare file source positions mutations workload)
  (define-syntax-rule (beside-the-file body ...)
    (parameterize ([current-load-relative-directory (path-only file)]) body ...))
  (define-values (declared imports)
    (beside-the-file (declare file (instrument source positions mutations) workload)))
  (define steps 100000000)
  (λ (mutation)
    (start! (index-of mutations mutation eq?) steps)
    (define custodian (make-custodian))
    (beside-the-file
     (parameterize ([current-namespace (make-base-empty-namespace)] [current-custodian custodian])
       (for ([import imports]) (share! declared import))
       (namespace-attach-module-declaration declared ''workload)
       ;; A mutant may fail as it starts, or wait for ever on a port.
       (define (run) (dynamic-require ''workload #f))
       (if mutation
           (sync (thread (λ () (with-handlers ([(λ (_) #t) void]) (run)))) (system-idle-evt))
           (run))))
    (custodian-shutdown-all custodian)
    (define-values (reached failed fuel) (outcome-so-far))
    (unless mutation (set! steps (+ 10000 (* 3 (- steps fuel)))))
    (outcome reached failed)))
