#lang racket/base
;; Splits a program in two: its lifted definitions move to a library, in a file or a submodule.

(require racket/list
         racket/match
         "tree.rkt")

(provide split-in-two)

(define (exports-of form)
  (match form
    [`(,(or 'struct 'define-struct) ,name . ,_) `((struct-out ,name))]
    [`(,(or 'comment 'require 'provide) . ,_) '()]
    [`(,_ (,name . ,_) . ,_) (list name)]
    [`(,_ ,name . ,_) (list name)]))

(define (assigned-in tree)
  (match tree
    [(slip right wrong) (append (assigned-in right) (assigned-in wrong))]
    [`(set! ,name ,value) (cons name (assigned-in value))]
    [(cons head tail) (append (assigned-in head) (assigned-in tail))]
    [_ '()]))

;; `definitions` do not refer to `forms`. They stay where they are if Racket would not let them move.
(define (split-in-two definitions forms)
  (define-values (provides others) (partition (λ (form) (eq? (car form) 'provide)) definitions))
  (define contracted
    (for*/list ([form provides] [export (cdr form)] #:when (pair? export)) (caadr export)))
  (define exports (remove* contracted (append-map exports-of others)))
  (define requires (filter (λ (form) (eq? (car form) 'require)) definitions))
  (define shadowing (slip '() (one-of '([<= <]) '([values sub1]) '([void error]) '([max min]))))
  (if (ormap (λ (name) (memq name exports)) (assigned-in forms))
      (append definitions forms)
      `((library ,(one-of 'file 'file 'submodule)
                 ,@others
                 ,@(filter (λ (form) (ormap pair? (cdr form))) provides)
                 (provide ,@exports (rename-out . ,shadowing)))
        ,@requires
        (require ,(one-of 'the-library '(combine-in the-library)))
        ,@(filter (λ (form) (andmap symbol? (cdr form))) provides)
        ,@(for/list ([name contracted]) `(provide ,name))
        ,@forms)))
