#lang racket/base
;; What the oracles share: the names of accesses, reading a module, and one line of JSON for each
;; file named on the command line.
(require json racket/path racket/port syntax/modread)
(provide access-name? read-module answer-for-each-file)

(define containers "vector\\*?|(fl|fx|extfl|[su](8|16|32|64)|f(32|64|80))vector|bytes|string")
(define access-name (pregexp (format "^(unsafe-)?(~a)-(ref|set!)$" containers)))
(define seconds-for-a-file 600)

(define (access-name? name)
  (and (symbol? name) (regexp-match? access-name (symbol->string name))))

(define (read-module path)
  (call-with-input-file path
    (λ (in)
      (port-count-lines! in)
      (with-module-reading-parameterization (λ () (read-syntax path in))))))

;; `find` takes a path to a list of pairs: an identifier, and the operation that it names.
(define (answer-for-each-file find)
  (parameterize ([current-namespace (make-base-namespace)])
    (for ([argument (in-vector (current-command-line-arguments))])
      (write-json (hash-set (answer find (simple-form-path argument)) 'module argument))
      (newline)
      (flush-output))))

;; Reading and expanding run the module's own code, which may print, exit or never return.
(define (answer find path)
  (define result (hasheq 'error "Racket did not finish"))
  (define worker
    (parameterize ([current-load-relative-directory (path-only path)]
                   [current-output-port (open-output-nowhere)]
                   [current-error-port (open-output-nowhere)]
                   [exit-handler (λ (_) (kill-thread (current-thread)))])
      (thread
       (λ ()
         (set! result
               (with-handlers ([exn:fail? (λ (e) (hasheq 'error (exn-message e)))])
                 (hasheq 'accesses (map access->json (find path)))))))))
  (sync/timeout seconds-for-a-file worker)
  (kill-thread worker)
  result)

(define (access->json access)
  (define id (car access))
  (list (format "~a" (or (syntax-source id) ""))
        (or (syntax-line id) 0)
        (or (syntax-column id) 0)
        (symbol->string (cdr access))))
