#lang racket/base
;; Writes the tables of macro-expander/src/library/ from the Racket that runs it:
;;
;;     racket scripts/library-table.rkt
;;
;; It needs the full distribution. macro-expander/src/library/table.rs describes the format.

(require racket/list
         racket/runtime-path
         racket/sequence
         racket/string
         "library-table/catalog.rkt"
         "library-table/languages.rkt"
         "library-table/probe.rkt"
         "library-table/signatures.rkt")

(define-runtime-path library-folder "../macro-expander/src/library")

;; ---- Canonical names

;; Maps each binding to its name in the first module that exports it, qualified if that is taken.
(define (canonical-names modules exports-of)
  (define names (make-hash))
  (define taken (make-hash))
  (define (claim! binding name module)
    (define spellings
      (append (list name)
              (if (typed-module? module) (list (format "typed:~a" name)) '())
              (list (format "~a:~a" module name))))
    (define free (findf (λ (spelling) (not (hash-ref taken spelling #f))) spellings))
    (when (and free (not (hash-ref names binding #f)))
      (hash-set! taken free #t)
      (hash-set! names binding free)))
  ;; Of a binding's names in one module, the best known wins: `typed:for` over `for:`.
  (define (rank e module)
    (cond [(equal? (export-name e) "define-type") 0]
          [(and (typed-module? module) (hash-ref taken (export-name e) #f)) 1]
          [(equal? (export-name e) (binding-name (export-binding e))) 2]
          [else 3]))
  (for* ([module modules]
         [e (sort (hash-ref exports-of module) < #:key (λ (e) (rank e module)) #:cache-keys? #t)])
    (claim! (export-binding e) (export-name e) module))
  ;; A struct's accessor need not be exported by anything in the table.
  (for* ([module modules]
         [e (hash-ref exports-of module)]
         #:when (structure? (export-kind e))
         [part (structure-parts (export-kind e))]
         #:when part)
    (hash-ref! names part (λ () (format "~a:~a" (export-name e) (binding-name part)))))
  names)

;; An export as the table spells it. `details` are the further words of a struct.
(struct entry (phase name binding kind details) #:transparent)

(define (export->entry e names)
  (define (name-of binding) (hash-ref names binding "#f"))
  (define (flag value) (if value "#t" "#f"))
  (define kind (export-kind e))
  (define details
    (if (structure? kind)
        (list* (flag (structure-constructs? kind))
               (flag (structure-complete? kind))
               (map name-of (structure-parts kind)))
        '()))
  (entry (export-phase e) (export-name e) (hash-ref names (export-binding e))
         (if (structure? kind) 'struct kind) details))

;; ---- Sharing re-exports

(define (shift-entry e shift) (struct-copy entry e [phase (+ (entry-phase e) shift)]))
(define (entry-key e) (cons (entry-phase e) (entry-name e)))
(define (list->table items) (for/hash ([item items]) (values item #t)))

;; Greedily picks the (module . phase shift) pairs that spare `entries` the most words.
;; `exporters` maps an entry to the modules that may be included.
(define (choose-includes entries exporters entries-of)
  (define (tally entries)
    (define counts (make-hash))
    (for* ([e entries] [shift '(0 1)] [module (hash-ref exporters (shift-entry e (- shift)) '())])
      (hash-update! counts (cons module shift) add1 0))
    counts)
  (define shared (tally entries))
  (let loop ([uncovered entries])
    (define covered (tally uncovered))
    (define (gain include)
      (define unwanted (- (length (hash-ref entries-of (car include))) (hash-ref shared include)))
      (- (hash-ref covered include) unwanted))
    (define candidates (sort (hash-keys covered) string<? #:key (λ (c) (format "~a" c))
                             #:cache-keys? #t))
    (define best (and (pair? candidates) (argmax gain candidates)))
    (cond [(and best (> (gain best) 5))
           (define supplied (list->table (included-entries best entries-of)))
           (cons best (loop (filter-not (λ (e) (hash-ref supplied e #f)) uncovered)))]
          [else '()])))

(define (included-entries include entries-of)
  (for/list ([e (hash-ref entries-of (car include))]) (shift-entry e (cdr include))))

;; The lines of one module, each without the module's path.
(define (module-lines entries includes entries-of)
  (define wanted (list->table entries))
  (define included (append-map (λ (include) (included-entries include entries-of)) includes))
  (define omitted
    (remove-duplicates (filter-not (λ (e) (hash-ref wanted e #f)) included) #:key entry-key))
  (define omitted-keys (list->table (map entry-key omitted)))
  (define supplied
    (list->table (filter-not (λ (e) (hash-ref omitted-keys (entry-key e) #f)) included)))
  (define-values (structs others)
    (partition (λ (e) (eq? (entry-kind e) 'struct))
               (filter-not (λ (e) (hash-ref supplied e #f)) entries)))
  (define (renamed? e) (not (equal? (entry-name e) (entry-binding e))))
  (append
   (for/list ([include includes]) (format "include ~a ~a" (cdr include) (car include)))
   (grouped-lines omitted (λ (e) (format "omit ~a" (entry-phase e))) entry-name)
   (grouped-lines others
                  (λ (e)
                    (format "~a~a ~a" (entry-kind e) (if (renamed? e) "-as" "") (entry-phase e)))
                  (λ (e) (if (renamed? e)
                             (format "~a ~a" (entry-name e) (entry-binding e))
                             (entry-name e))))
   (for/list ([e structs])
     (string-join (list* "struct" (number->string (entry-phase e)) (entry-name e) (entry-binding e)
                         (entry-details e))))))

(define words-per-line 24)

(define (grouped-lines entries heading words)
  (for*/list ([group (group-by heading entries)]
              [line (in-slice words-per-line (map words group))])
    (string-join (cons (heading (car group)) line))))

;; ---- The table

(define (write-exports)
  (define exports-of
    (for*/hash ([module (candidate-modules)] [exports (in-value (probe module))] #:when exports)
      (values module exports)))
  (define probed (filter (λ (module) (hash-has-key? exports-of module)) (candidate-modules)))
  (define public-bindings
    (list->table (for*/list ([module probed]
                             #:when (language-module? module)
                             [e (hash-ref exports-of module)])
                   (export-binding e))))
  ;; Read from source, such a module would give `for` or `sort` a second, unknown identity.
  (define (shares-bindings? module)
    (for/or ([e (hash-ref exports-of module)]) (hash-ref public-bindings (export-binding e) #f)))
  (define (core? module)
    (if (private-module? module) (shares-bindings? module) (core-module? module)))
  (define modules (filter (λ (module) (or (core? module) (importable-module? module))) probed))
  (define names (canonical-names modules exports-of))
  (define entries-of
    (for/hash ([module modules])
      (values module (for/list ([e (hash-ref exports-of module)]) (export->entry e names)))))
  ;; A module includes only modules before it in this order, so there is no cycle.
  (define by-size (sort modules < #:key (λ (module) (length (hash-ref entries-of module)))))
  (define exporters (make-hash))
  (define lines-of
    (for/hash ([module by-size])
      (define entries (hash-ref entries-of module))
      (define includes (choose-includes entries exporters entries-of))
      (for ([e entries]) (hash-update! exporters e (λ (others) (cons module others)) '()))
      (values module (module-lines entries includes entries-of))))
  (for* ([module (sort modules string<?)]
         [line (cons (if (core? module) "core" "fallback") (hash-ref lines-of module))])
    (printf "~a ~a\n" module line)))

(define (write-table name write-contents)
  (define contents (open-output-bytes))
  (parameterize ([current-output-port contents]) (write-contents))
  (with-output-to-file (build-path library-folder name) #:exists 'truncate
    (λ () (void (write-bytes (get-output-bytes contents))))))

(module+ main
  (write-table "languages.txt" write-languages)
  (write-table "exports.txt" write-exports)
  (write-table "signatures.txt" (λ () (write-signatures (build-path library-folder "exports.txt")))))
