#lang racket/base
;; The name that is imported at run time is spelled out.
;; flags: --whole-program
(provide at start)
(define (at i) (vector-ref (vector 'only) i)) ; => proved
(define (start _) (at 0))
(module+ main
  (define here (variable-reference->module-path-index (#%variable-reference)))
  ((dynamic-require (module-path-index-join '(submod "..") here) 'start) 1))
