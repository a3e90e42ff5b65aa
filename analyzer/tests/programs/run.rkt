#lang racket/base
;; Runs each program named on the command line, with its `main` submodule and its client, and prints
;; one line for it: `index-error LINE`, `returned`, or `other-error MESSAGE`. A program with several
;; clients gets one such outcome for each, with commas between.
(require errortrace/errortrace-key
         errortrace/errortrace-lib
         racket/file
         racket/port
         racket/string)

(define (index-error? raised)
  (and (exn:fail:contract? raised)
       (regexp-match? #rx"-(ref|set!): .*(index is out of range|bad index|given: -[0-9]|no value found)"
                      (exn-message raised))))

;; Errortrace marks each expression with its source, line and column.
(define (failing-line raised path)
  (for/first ([mark (continuation-mark-set->list (exn-continuation-marks raised) errortrace-key)]
              #:when (equal? (cadr mark) path))
    (caddr mark)))

;; The expression in a `;; client:` comment sees only the program's exports.
(define (run-client path expression)
  (parameterize ([current-namespace (variable-reference->empty-namespace (#%variable-reference))])
    (namespace-require 'racket/base)
    (namespace-require path)
    (eval (read (open-input-string expression)))))

(define (run path client)
  (define main `(submod ,path main))
  (parameterize ([current-output-port (open-output-nowhere)]
                 [current-compile (make-errortrace-compile-handler)])
    (dynamic-require (if (module-declared? main #t) main path) #f)
    (when client (run-client path client))))

(define (outcome path client)
  (with-handlers ([index-error? (λ (raised) (format "index-error ~a" (failing-line raised path)))]
                  [exn? (λ (raised)
                          (format "other-error ~a" (string-normalize-spaces (exn-message raised))))])
    (call-with-continuation-prompt (λ () (run path client)))
    "returned"))

(define (outcomes path)
  (define clients (regexp-match* #px";; client: ([^\n]*)" (file->string path) #:match-select cadr))
  (string-join (for/list ([client (if (null? clients) '(#f) clients)]) (outcome path client)) ", "))

(module+ main
  ;; Typed Racket's optimizer rewrites accesses, and loses their lines.
  (void (putenv "PLT_TR_NO_OPTIMIZE" "1"))
  (for ([file (current-command-line-arguments)])
    (displayln (outcomes (simplify-path (path->complete-path file))))))
