#lang racket/base
;; A name that is computed may be that of any export.
;; flags: --whole-program
(provide at start)
(define (at i) (vector-ref (vector 'only) i)) ; => fails
(define (start _) (at 0))
(module+ main
  (define here (variable-reference->module-path-index (#%variable-reference)))
  ((dynamic-require (module-path-index-join '(submod "..") here) (string->symbol "at")) 1))
