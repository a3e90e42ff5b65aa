#lang racket/base
;; Which modules the table covers, and the order in which they claim plain names.
;; A module is a string: "racket/list", "#%kernel", or "racket/base.sub" for a submodule.

(require racket/list
         racket/promise
         racket/string
         setup/collects
         setup/dirs
         syntax/modcode
         syntax/modresolve)

(provide candidate-modules installed-modules module->path
         core-module? importable-module? language-module? private-module? typed-module?)

(define first-claims
  '("racket/base" "racket" "racket/fixnum" "racket/flonum" "racket/extflonum" "racket/unsafe/ops"
    "racket/math" "ffi/vector" "syntax/parse" "syntax/parse/define" "racket/stxparam"
    "racket/splicing" "racket/performance-hint" "typed/racket/base" "typed/racket"
    "typed/racket/unsafe" "typed/untyped-utils" "rackunit" "#%kernel" "scheme/base" "scheme"
    "mzscheme" "r5rs"))

(define primitive-modules
  '("#%kernel" "#%unsafe" "#%flfxnum" "#%extfl" "#%paramz" "#%foreign" "#%futures" "#%network"
    "#%place" "#%place-struct" "#%expobs" "#%boot" "#%utils" "#%builtin" "#%linklet"))

(define collections
  '("racket" "syntax" "ffi" "data" "file" "net" "json" "xml" "math" "pict" "plot" "images" "rackunit"
    "scheme" "mzlib" "mzscheme" "r5rs" "srfi" "setup" "compiler" "scribble" "unstable" "openssl" "db"
    "version" "pkg" "raco" "launcher" "dynext" "info" "compatibility" "parser-tools" "profile"
    "errortrace" "string-constants" "sgl" "mred" "framework" "slideshow" "plai" "eopl" "2htdp"
    "lang" "typed" "typed-scheme" "typed-racket"))

(define (matches? pattern module) (regexp-match? pattern module))

(define (typed-module? module) (matches? #rx"^typed" module))

(define (private-module? module)
  (matches? #rx"/private/|^racket/match/|^typed-racket/.*/" module))

;; Whether the expander may know the module's bindings by name.
(define (language-module? module)
  (and (not (private-module? module))
       (or (member module first-claims) (matches? #rx"^(racket/|syntax/parse|#%)" module))))

(define (core-module? module)
  (or (member module primitive-modules)
      (matches? #rx"^(racket/|scheme|mzscheme|r5rs|mred|framework)" module)
      (matches? #rx"^(typed/(racket|scheme|untyped-utils)|typed-)" module)
      (member module '("mzlib/class" "rackunit" "typed/rackunit"))
      (string-prefix? (path->string (module-file (car (string-split module "."))))
                      (path->string (find-collects-dir)))))

;; Whether code outside the module's own package is likely to require it.
(define (importable-module? module)
  (or (not (private-module? module)) (matches? #rx"^racket/private/[^/]*$" module)))

(define (worth-probing? module)
  (cond [(matches? #rx"/(info|reader|tests?|scribblings|examples|lang/.*)($|/)" module) #f]
        [(matches? #rx"^(lang|2htdp|plai|eopl|slideshow)/" module)
         (matches? #rx"^(lang/htdp-(beginner|intermediate|advanced)(-abbr|-lambda)?|2htdp/[^/]*)$"
                   module)]
        [(private-module? module)
         (matches? #rx"^(racket/(private|contract|match)|syntax/parse|typed-racket/base-env)/"
                   module)]
        [else (not (matches? #rx"^(srfi/.*/|compiler/commands/|racket/gui/(init|inter))" module))]))

(define (module->path module)
  (define parts (map string->symbol (string-split module ".")))
  (cond [(member module primitive-modules) `(quote ,(car parts))]
        [(null? (cdr parts)) (car parts)]
        [else `(submod ,@parts)]))

(define (module-file module) (resolve-module-path (string->symbol module)))

(define installed
  (delay
    (define cache (make-hash))
    (define modules
      (for*/list ([root (list (find-collects-dir) (find-pkgs-dir))]
                  [file (in-directory root)]
                  #:when (matches? #rx"[.]rkt$" (path->string file))
                  [path (in-value (path->module-path file #:cache cache))]
                  #:when (pair? path)
                  [module (in-value (regexp-replace #rx"^([^/]*)/main$"
                                                    (string-trim (cadr path) ".rkt" #:left? #f)
                                                    "\\1"))]
                  #:when (module-path? (string->symbol module)))
        module))
    (sort (remove-duplicates modules) string<?)))

(define (installed-modules) (force installed))

(define (submodules module)
  (define code (get-module-code (module-file module)))
  (for*/list ([declared-first? '(#t #f)]
              [submodule (module-compiled-submodules code declared-first?)]
              [name (in-value (symbol->string (last (module-compiled-name submodule))))]
              #:unless (matches? #rx"^(#%.*|test|main|reader|srcdoc|configure-runtime)$|[. ]" name))
    (format "~a.~a" module name)))

(define candidates
  (delay
    (define covered
      (for*/list ([collection collections]
                  [module (installed-modules)]
                  #:when (equal? collection (car (string-split module "/")))
                  #:when (worth-probing? module))
        module))
    (define-values (private public) (partition private-module? covered))
    (define nested (append-map submodules (filter core-module? covered)))
    (remove-duplicates (append first-claims public primitive-modules private nested))))

(define (candidate-modules) (force candidates))
