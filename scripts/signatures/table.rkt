#lang racket/base
;; The lines of signatures.txt, and the Racket value that each of their names stands for.

(require racket/file
         racket/list
         racket/match
         racket/port
         racket/runtime-path
         racket/sequence
         racket/string)

(provide (struct-out entry)
         default-table
         read-entries
         exported?
         library-value)

(define-runtime-path default-table "../../analyzer/src/primitives/signatures.txt")
(define-runtime-path exports-file "../../macro-expander/src/library/exports.txt")

;; One name of one line. `rule` is a list of words, empty if the line names no rule.
(struct entry (line name type rule flags))

(define (read-entries file)
  (for*/list ([(text line) (in-indexed (file->lines file))]
              [parts (in-value (regexp-match #px"^([^;].*?) :: (.*?)(?: \\| (.*))?$" text))]
              #:when parts
              [name (string-split (second parts))])
    (define-values (flags rule)
      (partition keyword? (port->list read (open-input-string (or (fourth parts) "")))))
    (entry (add1 line) (string->symbol name) (read (open-input-string (third parts))) rule flags)))

;; Canonical name -> a module that exports it, and its name there.
(define origins
  (let ([origins (make-hasheq)])
    (define (record! module name canonical)
      (define known (hash-ref origins (string->symbol canonical) #f))
      (when (or (not known) (> (preference module) (preference (car known))))
        (hash-set! origins (string->symbol canonical) (cons module (string->symbol name)))))
    ;; Racket's own modules load fastest.
    (define (preference module)
      (- (if (regexp-match? #rx"^(racket/|#%)" module) 1000 0) (string-length module)))
    (for ([text (file->lines exports-file)])
      (match (string-split text " ")
        [(list* module (or "value" "macro") "0" names)
         (for ([name names]) (record! module name name))]
        [(list* module (or "value-as" "macro-as") "0" names)
         (for ([pair (in-slice 2 names)]) (apply record! module pair))]
        [_ (void)]))
    origins))

(define (exported? name) (hash-has-key? origins name))

(define-namespace-anchor anchor)
(define namespace (namespace-anchor->empty-namespace anchor))
(parameterize ([current-namespace namespace]) (namespace-require 'racket/base))

;; Some functions are macros that stand for a function when they are not applied, hence `eval`.
(define (library-value canonical)
  (match-define (cons module name) (hash-ref origins canonical))
  (define path (string->symbol module))
  (parameterize ([current-namespace namespace])
    (define local (gensym))
    (namespace-require `(rename ,(if (string-prefix? module "#%") `',path path) ,local ,name))
    (eval local)))
