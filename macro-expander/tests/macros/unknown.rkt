#lang racket/base
(require (for-syntax racket/base syntax/parse))

;; A counter in a closure, read by a clause that does not assign it.
(define-syntax counter
  (let ([count 0])
    (syntax-parser
      [(_ #:up) (set! count (add1 count)) #`#,count]
      [(_) #`#,count])))
(list (counter #:up)) ; unknown => '(1)
(list (counter)) ; unknown => '(1)

(define-for-syntax level 0)
(define-syntax (raise-level stx) (set! level 1) #'1)
(define-syntax (current-level stx) #`#,level)
(list (raise-level)) ; unknown => '(1)
(list (current-level)) ; unknown => '(1)

(define-for-syntax seen (make-hasheq))
(define-syntax (remember stx) (hash-set! seen 'key 1) #'1)
(define-syntax (recall stx) #`#,(hash-ref seen 'key 0))
(list (remember)) ; unknown => '(1)
(list (recall)) ; unknown => '(1)

;; Both uses share the one name.
(define-for-syntax name (gensym))
(define-syntax (shared-name stx) #`(symbol? '#,name))
(list (shared-name)) ; unknown => '(#t)

;; A fender that cannot be decided must not give way to the next clause.
(define-syntax (undecided stx)
  (syntax-case stx ()
    [(_ x) (syntax? (local-expand #'x 'expression '())) #''first]
    [(_ x) #''second]))
(list (undecided 1)) ; unknown => '(first)

(define-syntax half (syntax-rules () [(_ 1/2) 'half] [(_ x) 'other]))
(list (half 1/3)) ; unknown => '(other)

(define-syntax (lifted stx) (syntax-local-lift-expression #'1))
(list (lifted)) ; unknown => '(1)

(define-syntax (tagged stx) #`#,(syntax-property (syntax-property #'x 'tag 1) 'tag))
(list (tagged)) ; unknown => '(1)
