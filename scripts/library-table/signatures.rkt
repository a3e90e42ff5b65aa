#lang racket/base
;; Writes signatures.txt: the names that each unit signature in exports.txt binds in an importer.
;; A line is a signature's canonical name, its variables, a `|`, and its macros.

(require racket/list
         racket/string
         "catalog.rkt")

(provide write-signatures)

(define namespace (make-base-namespace))

;; Each (canonical-name name module) of a macro that is named as signatures are.
(define (candidates exports-file)
  (for*/list ([line (call-with-input-file exports-file (λ (in) (for/list ([l (in-lines in)]) l)))]
              [words (in-value (string-split line))]
              #:when (and (member (second words) '("macro" "macro-as")) (equal? (third words) "0"))
              [pair (spellings (second words) (drop words 3))]
              #:when (string-suffix? (car pair) "^"))
    (list (cdr pair) (car pair) (first words))))

(define (spellings heading words)
  (cond [(equal? heading "macro") (map cons words words)]
        [(null? words) '()]
        [else (cons (cons (first words) (second words)) (spellings heading (drop words 2)))]))

;; The variables and the macros of a signature, or #f if `name` is something else.
(define (members name module)
  (define answer #f)
  (with-handlers ([exn:fail:syntax? void])
    (parameterize ([current-namespace namespace])
      (expand `(module probe racket/base
                 (require (for-syntax racket/base racket/unit-exptime)
                          (only-in ,(module->path module) [,(string->symbol name) signature]))
                 (begin-for-syntax
                   (let-values ([(parent variables defined macros)
                                 (signature-members #'signature #'signature)])
                     (,(λ (found) (set! answer found))
                      (syntax->datum #`(#,(append variables defined) #,macros)))))))))
  answer)

(define (write-signatures exports-file)
  (for* ([candidate (sort (remove-duplicates (candidates exports-file) #:key car) string<? #:key car)]
         [found (in-value (apply members (cdr candidate)))]
         #:when found)
    (define (spelled names) (sort (map symbol->string names) string<?))
    (define words (append (spelled (first found)) '("|") (spelled (second found))))
    (displayln (string-join (cons (car candidate) words)))))
