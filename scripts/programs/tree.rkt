#lang racket/base
;; A generated program: S-expressions in which accesses and possible mistakes are marked.
;;
;; Besides Racket's own, its top-level forms may be:
;;
;;     (language NAME OPTION ...)         its `#lang` line, if that is not `racket`
;;     (library file|submodule FORM ...)  a second module, which it requires as `the-library`
;;     (comment WORD ...)                 a declaration, or `flags:` and a flag for fencepost
;;     (provide-to-no-one NAME)           an export that is never called from outside

(require racket/list)

(provide (struct-out site)
         (struct-out slip)
         (struct-out row)
         pick
         one-of
         or-slip
         slips-in
         sites-in
         commit-slips
         size)

;; The operator of an access. `name` is how it is written, which may be an alias of `primitive`.
(struct site (name primitive))

;; A place where the program is right as generated, and wrong or nearly so in a mutant.
(struct slip (right wrong))

;; What fencepost says of a site.
(struct row (verdict reason annotation))

(define (pick options) (list-ref options (random (length options))))

;; Evaluates one of the expressions.
(define-syntax-rule (one-of option ...) ((pick (list (λ () option) ...))))

(define-syntax-rule (or-slip right wrong ...) (slip right (one-of wrong ...)))

(define (collect wanted? tree)
  (remove-duplicates
   (let walk ([tree tree] [found '()])
     (cond [(wanted? tree) (cons tree (if (slip? tree) (walk (slip-right tree) found) found))]
           [(pair? tree) (walk (car tree) (walk (cdr tree) found))]
           [else found]))
   eq?))

(define (slips-in tree) (collect slip? tree))
(define (sites-in tree) (collect site? tree))

;; The program in which these slips are made, and no others.
(define (commit-slips tree made)
  (let walk ([tree tree])
    (cond [(slip? tree) (walk (if (memq tree made) (slip-wrong tree) (slip-right tree)))]
          [(pair? tree) (cons (walk (car tree)) (walk (cdr tree)))]
          [else tree])))

(define (size tree) (if (pair? tree) (+ (size (car tree)) (size (cdr tree))) 1))
