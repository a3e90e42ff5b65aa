#lang racket/base
;; What the generator knows at a point of a program: the containers, the numbers, and which
;; expressions are valid indices unless a slip is made.

(require racket/list
         racket/match
         "tree.rkt")

(provide (struct-out scope)
         (struct-out container)
         kinds kind-named kind-prefix fresh fresh-container
         lift! require! flag! export! expose! call-with-module
         with-container with-numbers with-index
         some-container some-number length-of make-of access)

;; `prefix` starts the name of each variable that holds one, so that the runner can supply it.
(struct kind (prefix name element))

(define vectors (kind "v" 'vector 0))
(define kinds
  (list vectors (kind "s" 'string #\a) (kind "b" 'bytes 0) (kind "fl" 'flvector 0.0)
        (kind "fx" 'fxvector 0) (kind "h" 's16vector 0)))

(define (kind-named name) (findf (λ (kind) (eq? (kind-name kind) name)) kinds))

(struct container (expression kind))

;; `indices` pairs a container with an expression. The newest of everything comes first.
(struct scope (containers numbers indices))

(struct module-state (names definitions exports) #:mutable)
(define current-module (make-parameter #f))

;; Joins the definitions that `generate` lifted to the forms that it returns.
(define (call-with-module generate [join append])
  (define state (module-state 0 '() '()))
  (define forms (parameterize ([current-module state]) (generate)))
  (join (reverse (module-state-definitions state)) (append forms (module-state-exports state))))

(define (lift! . forms)
  (define state (current-module))
  (set-module-state-definitions! state (append (reverse forms) (module-state-definitions state))))

(define (export! form)
  (define state (current-module))
  (set-module-state-exports! state (cons form (module-state-exports state))))

;; Imports come before every definition.
(define (require! library)
  (define state (current-module))
  (set-module-state-definitions! state `(,@(module-state-definitions state) (require ,library))))

(define (flag! flag) (export! `(comment flags: ,flag)))

;; fencepost must assume other callers of `f`, but there are none.
(define (expose! f) (export! `(provide-to-no-one ,f)))

(define (fresh prefix)
  (define state (current-module))
  (set-module-state-names! state (add1 (module-state-names state)))
  (string->symbol (format "~a~a" prefix (module-state-names state))))

(define (fresh-container [kind (one-of vectors vectors (pick kinds))])
  (container (fresh (kind-prefix kind)) kind))

(define (with-container known c)
  (struct-copy scope known [containers (cons c (scope-containers known))]))

(define (with-numbers known . numbers)
  (struct-copy scope known [numbers (append numbers (scope-numbers known))]))

(define (with-index known c index)
  (struct-copy scope (if (symbol? index) (with-numbers known index) known)
               [indices (cons (cons c index) (scope-indices known))]))

(define (recent options) (one-of (first options) (pick options)))

(define (some-container known) (recent (scope-containers known)))
(define (some-number known) (recent (scope-numbers known)))

(define (operation pattern c) (string->symbol (format pattern (kind-name (container-kind c)))))

(define (length-of c)
  (define unsafe? (and (eq? (container-kind c) vectors) (zero? (random 6))))
  (list (operation (if unsafe? "unsafe-~a-length" "~a-length") c) (container-expression c)))

;; An expression for a container of the same kind as `c` with `count` elements.
(define (make-of c count)
  (define made (list (operation "make-~a" c) count))
  (if (eq? (container-kind c) vectors)
      (one-of made made `(build-vector ,count values) `(list->vector (make-list ,count 0))
              `(for/vector #:length ,count ([_ 2]) 0) `(list->vector (range ,count))
              `(vector-map add1 ,made) `(vector-copy ,made))
      made))

(define (access c index)
  (match-define (container expression kind) c)
  (define (plain pattern) (let ([name (operation pattern c)]) (site name name)))
  (define (reading operator) (list operator expression index))
  (one-of (reading (plain "~a-ref"))
          (reading (plain "unsafe-~a-ref"))
          (list (plain (one-of "~a-set!" "unsafe-~a-set!")) expression index (kind-element kind))
          (reading (if (eq? kind vectors)
                       (site (one-of 'renamed-ref 'macro-ref 'defined-ref) 'vector-ref)
                       (plain "~a-ref")))))
