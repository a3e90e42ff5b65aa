#lang racket/base
;; Asks Racket's expander what a module exports. Modules are visited and never instantiated,
;; so that racket/gui needs no display.

(require racket/list
         racket/runtime-path
         "catalog.rkt"
         "export.rkt")

(provide probe structure-parts (all-from-out "export.rkt"))

(define-runtime-path classifier "classify.rkt")
(define namespace (make-base-namespace))
(define kinds (make-hash))

(define (structure-parts s)
  (list* (structure-constructor s) (structure-predicate s) (structure-parent s)
         (append-map list (structure-accessors s) (structure-mutators s))))

;; Each (phase . names) that `path` exports, outside the label phase and binding spaces.
(define (exported-names path)
  (module-declared? path #t)
  (define-values (variables macros) (module->exports path))
  (define groups (filter (λ (group) (integer? (car group))) (append variables macros)))
  (define (spellable? name)
    (and (symbol-interned? name) (regexp-match? #px"^\\S+$" (symbol->string name))))
  (for/list ([same-phase (group-by car (sort groups < #:key car))])
    (cons (caar same-phase)
          (sort (filter spellable? (map car (append-map cdr same-phase))) symbol<?))))

(define (probe-phase path phase names)
  (define answers #f)
  (expand `(module probe racket/base
             (require (file ,(path->string classifier))
                      (prefix-in probed: (for-meta ,(- phase) (only-meta-in ,phase ,path))))
             (#%expression
              (classify ,(λ (found) (set! answers found))
                        ,(λ () kinds)
                        ,@(for/list ([name names]) (string->symbol (format "probed:~a" name)))))))
  (for/list ([name names] [answer answers])
    (export phase (symbol->string name) (car answer) (cdr answer))))

;; The exports of `module` by phase and name, or #f if it cannot be loaded here.
(define (probe module)
  (define path (module->path module))
  (with-handlers ([exn:fail? (λ (failure)
                               (eprintf "left out ~a: ~a\n" module (exn-message failure))
                               #f)])
    (parameterize ([current-namespace namespace] [current-output-port (open-output-string)])
      (append-map (λ (group) (probe-phase path (car group) (cdr group))) (exported-names path)))))
