#lang racket/base
;; Whole programs: nested ways of coming by an index, with accesses at the leaves.

(require racket/list
         racket/match
         "collections.rkt"
         "conditions.rkt"
         "control.rkt"
         "elements.rkt"
         "forms.rkt"
         "functions.rkt"
         "indices.rkt"
         "library.rkt"
         "loops.rkt"
         "macros.rkt"
         "modules.rkt"
         "mutation.rkt"
         "promises.rkt"
         "scope.rkt"
         "tree.rkt"
         "typed.rkt")

(provide generate)

(define ways
  (append straight-line-ways looping-ways calling-ways mutating-ways rarer-ways element-ways
          macro-ways promising-ways library-ways collection-ways))

(define (leaf known)
  (match-define (cons c i) (one-of (first (scope-indices known)) (pick (scope-indices known))))
  (define index (if (zero? (random 3)) (or-slip i (plus-one i) (minus-one i) (any-term known)) i))
  (define v (container-expression c))
  (define use (access c index))
  (cond [(positive? (random 8)) use]
        [(symbol? i) `(let ([,i ,(or-slip i (plus-one i))]) ,use)]
        [(symbol? v) `(let ([,v ,(or-slip v (make-of c 1))]) ,use)]
        [else use]))

(define (nest known depth)
  (define (inside known)
    ;; A module-level function has only its own parameters to compute with.
    (define usable (if (null? (scope-numbers known)) (with-numbers known 1) known))
    (cond [(zero? depth) (leaf usable)]
          [else (one-of (nest usable (sub1 depth))
                        `(begin ,(nest usable (sub1 depth)) ,(leaf usable))
                        `(begin ,(leaf usable) ,(probe usable))
                        `(if ,(any-test usable) ,(leaf usable) ,(nest usable (sub1 depth))))]))
  ((pick (if (zero? (random 60)) costly-ways ways)) known inside))

(define (template split?)
  (call-with-module
   (λ ()
     (define containers (list (fresh-container) (fresh-container)))
     (define numbers (list (fresh "n") (fresh "n")))
     (define known (scope containers numbers '()))
     (define body (if (zero? (random 8)) (probe known) (nest known (pick '(0 0 0 1 1 2)))))
     `((define (main ,@(map container-expression containers) ,@numbers)
         ,(one-of body body `(when (and ,@(for/list ([n numbers]) `(exact-integer? ,n))) ,body)))
       (provide main)))
   (λ (definitions forms)
     (cond [(not (and split? (pair? definitions))) (append definitions forms)]
           [(zero? (random 2)) (split-in-two definitions forms)]
           [else `(,@(split-in-two definitions forms) (comment flags: "--whole-program"))]))))

;; The program with this number, and its twin in which no slip is made.
(define (generate number)
  (parameterize ([current-pseudo-random-generator (make-pseudo-random-generator)])
    (random-seed number)
    (define tree
      (cond [(= (modulo number 500) 1) (call-with-module typed-module)]
            [(zero? (modulo number 5)) (call-with-module unplanned-module)]
            [else (template (= (modulo number 5) 2))]))
    (define slips (shuffle (slips-in tree)))
    (define made (take slips (min (length slips) (pick '(0 1 1 1 1 2 2)))))
    (values (commit-slips tree made) (commit-slips tree '()))))
