#lang racket/base
;; Has Racket expand and instantiate a program, and returns its exports.

(require racket/list
         racket/match
         racket/runtime-path
         "instrument.rkt"
         (only-in "runtime.rkt" number-watchers!)
         "tree.rkt")

(provide load-program)

(define-runtime-path language "language.rkt")
(define-runtime-path runtime "runtime.rkt")
(define-namespace-anchor anchor)

(define namespace
  (parameterize ([current-namespace (namespace-anchor->empty-namespace anchor)])
    (for-each namespace-require
              `(,language racket/block racket/control racket/generator racket/splicing racket/stxparam
                          (for-syntax syntax/parse)))
    (current-namespace)))

(define (file-path path) `(file ,(path->string path)))

(define ((headed-by . heads) form) (and (pair? form) (memq (car form) heads) #t))
(define (code-of forms) (filter-not (headed-by 'comment 'provide-to-no-one 'language) forms))

;; Returns a path to the module.
(define (declare! language forms)
  (define name (string->symbol (symbol->string (gensym 'generated))))
  (eval `(module ,name ,language ,@forms) namespace)
  `',name)

;; Racket takes ten times as long over a module as over an expression. So a library is a module only
;; if its boundary does something, and the main module never is.
(define (importing library)
  (define exports (append-map cdr (filter (headed-by 'provide) library)))
  (if (ormap (match-lambda [`(,(or 'contract-out 'rename-out) ,_ ..1) #t] [_ #f]) exports)
      `((local-require ,(declare! (file-path language) library)))
      (filter-not (headed-by 'provide 'require) library)))

(define (as-expression forms)
  (define (those head) (filter (headed-by head) forms))
  `(let ()
     ,@(append-map (λ (library) (importing (code-of (cddr library)))) (those 'library))
     ,@(filter-not (headed-by 'provide 'require 'library) (code-of forms))
     (list ,@(for/list ([export (append-map cdr (those 'provide))])
               (match export
                 [`(contract-out [,name ,c]) `(cons ',name (contract ,c ,name 'module 'caller))]
                 [name `(cons ',name ,name)])))))

(define (load-typed name options forms watchers)
  (define sites (sites-in forms))
  (number-watchers! (for/list ([site sites]) (hash-ref watchers site)))
  (define module
    (declare! name
              `(,@options
                #:no-optimize
                (require typed/racket/unsafe)
                (unsafe-require/typed ,(file-path runtime)
                                      [tick! (-> Any)]
                                      [call-watcher (All (A) (case-> (-> Integer (Vectorof A) Integer A)
                                                                     (-> Integer Any Integer Any)))])
                ,@(instrument-typed (code-of forms) sites))))
  `((main . ,(eval `(let () (local-require ,module) main) namespace))))

;; Pairs each export's name with the export. `watchers` maps each site to its stand-in.
(define (load-program forms rows watchers)
  (match (findf (headed-by 'language) forms)
    [`(language ,name . ,options) (load-typed name options forms watchers)]
    [#f (eval (as-expression (instrument forms rows watchers)) namespace)]))
