#lang racket/base
;; Finds the installed `#lang`s that read S-expressions, by having each read some samples.

(require racket/list
         racket/match
         racket/string
         "catalog.rkt")

(provide write-languages)

(define namespace (make-base-namespace))

;; The module language and body that `#lang name` makes of `text`, or #f.
(define (read-as name text)
  (define source (open-input-string (format "#lang ~a\n~a" name text)))
  (port-count-lines! source)
  (with-handlers ([exn:fail? (λ (_) #f)])
    (parameterize ([read-accept-reader #t] [read-accept-lang #t] [current-namespace namespace])
      (match (syntax->datum (read-syntax 'sample source))
        [`(module ,_ ,language (#%module-begin ,body ...)) (cons language body)]
        [`(module ,_ ,language ,body ...) (cons language body)]))))

(define (reads? name text body)
  (define result (read-as name text))
  (and result (equal? (cdr result) body)))

(define (has-reader? module)
  (define source (collection-source module))
  (and source (call-with-input-file source (λ (in) (regexp-match? #px"module[*+]? reader" in)))))

(define (collection-source module)
  (define parts
    (string-split (if (string-contains? module "/") module (format "~a/main" module)) "/"))
  (apply collection-file-path (format "~a.rkt" (last parts)) (drop-right parts 1) #:fail (λ (_) #f)))

(define (language-names)
  (remove-duplicates
   (for*/list ([module (installed-modules)]
               [name (in-value (string-trim module "/lang/reader" #:left? #f))]
               #:when (or (not (equal? name module)) (has-reader? module)))
     name)))

;; Each variation on Racket's reader: its name, a sample, and the sample's plain and varied readings.
(define variations
  '(("typed" "#{x :: y}" (#(x :: y)) ((ann x : y)))
    ("at" "@f{x}" (@f (x)) ((f "x")))
    ("fold-case" "Name" (Name) (name))
    ("exact-decimals" "1.5" (1.5) (3/2))))

;; A language may reject a sample, as R5RS rejects braces, but must not read it in a third way.
(define (variations-of name)
  (for/fold ([found '()]) ([variation variations] #:break (not found))
    (match-define (list label text plain varied) variation)
    (cond [(reads? name text varied) (append found (list label))]
          [(or (reads? name text plain) (not (read-as name text))) found]
          [else #f])))

(define (write-languages)
  (for ([name (sort (language-names) string<?)])
    (define language
      (and (reads? name "(f 'x \"s\" #(1) #\\a) ; c\n2" '((f 'x "s" #(1) #\a) 2))
           (match (car (read-as name "1"))
             [(? symbol? language) (symbol->string language)]
             [`(lib ,file) (string-trim file ".rkt" #:left? #f)]
             [_ #f])))
    (define found (and language (variations-of name)))
    (when found
      (displayln (string-join (list* name language found))))))
