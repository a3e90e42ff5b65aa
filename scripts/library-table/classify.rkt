#lang racket/base
;; Tells, while a module expands, whether each imported name is a value, a macro or a struct.

(require (for-syntax racket/base racket/struct-info "export.rkt"))
(provide classify)

(begin-for-syntax
  (define (binding-of id)
    (define found (and (identifier? id) (identifier-binding id)))
    (and (pair? found)
         (binding (resolved-module-path-name (module-path-index-resolve (car found)))
                  (symbol->string (cadr found))
                  (list-ref found 4))))

  ;; Some macros expand for ever when misused. No other trial comes near this much processor time.
  (define patience-ms 5000)

  (define (try-expand form)
    (define expander (current-thread))
    (define deadline (+ (current-process-milliseconds) patience-ms))
    (define (watch)
      (sleep 0.5)
      (if (< (current-process-milliseconds) deadline) (watch) (break-thread expander)))
    (define watchdog (thread watch))
    (define (gave-up? raised) (and (exn:break? raised) (thread-dead? watchdog)))
    (begin0 (with-handlers ([exn:fail? (λ (_) #f)]
                            [gave-up? (λ (_) (eprintf "gave up on ~a\n" (syntax->datum form)) #f)])
              (local-expand/capture-lifts form 'expression '()))
            (kill-thread watchdog)))

  (define (expands-to-variable? id)
    (define expanded (try-expand id))
    (and expanded (identifier? (car (reverse (syntax->list expanded))))))

  (define expanded-operands (make-hasheqv))

  ;; `(_bytes o 4)` fails this, though `_bytes` alone is a variable.
  (define (operands-are-expressions? id)
    (define outcomes
      (for*/list ([count 6]
                  [operands (in-value (for/list ([i count]) #`(operand #,i)))]
                  #:when (begin (hash-clear! expanded-operands) (try-expand #`(#,id #,@operands))))
        (= count (hash-count expanded-operands))))
    (and (pair? outcomes) (andmap values outcomes)))

  ;; Keyword functions, contracted values and typed definitions, which need no trial calls.
  (define (wraps-value? transformer)
    (define printed (format "~a" transformer))
    (or (regexp-match? #rx"^#<(provide/contract|procedure:redirect>)" printed)
        (and (set!-transformer? transformer) (regexp-match? #rx"private/kw[.]rkt" printed))))

  (define (describe-struct id info)
    (define-values (_ constructor predicate accessors mutators parent)
      (apply values (extract-struct-info info)))
    (define known (filter values accessors))
    (structure (expands-to-variable? id)
               (andmap values accessors)
               (binding-of constructor)
               (binding-of predicate)
               (binding-of parent)
               (reverse (map binding-of known))
               (reverse (for/list ([accessor accessors] [mutator mutators] #:when accessor)
                          (binding-of mutator)))))

  (define (kind-of id)
    (define transformer (syntax-local-value id (λ () 'value)))
    (cond [(eq? transformer 'value) (if (core-form? id) 'macro 'value)]
          [(struct-info? transformer) (describe-struct id transformer)]
          [(wraps-value? transformer) 'value]
          [(and (expands-to-variable? id) (operands-are-expressions? id)) 'value]
          [else 'macro]))

  (define (core-form? id)
    (and (eq? (binding-module (binding-of id)) '#%core) (not (expands-to-variable? id)))))

(define-syntax (operand form)
  (hash-set! expanded-operands (syntax-e (cadr (syntax->list form))) #t)
  #'(values #f))

;; Calls `report` with the binding and kind of each identifier.
(define-syntax (classify form)
  (syntax-case form ()
    [(_ report known-kinds id ...)
     (let ([kinds ((syntax-e #'known-kinds))])
       ((syntax-e #'report)
        (for/list ([id (syntax->list #'(id ...))])
          (define binding (binding-of id))
          (cons binding (hash-ref! kinds binding (λ () (kind-of id))))))
       #'(void))]))
