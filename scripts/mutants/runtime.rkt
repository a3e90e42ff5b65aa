#lang racket/base
;; What an instrumented library and its workload call.

(provide start! outcome-so-far changed watch try try-each)

(define-values (active fuel reached failed) (values #f 0 #f #f))

(define (start! mutation steps)
  (set!-values (active fuel reached failed) (values mutation steps (make-hasheqv) (make-hasheqv))))

(define (outcome-so-far) (values (hash-keys reached) (hash-keys failed) fuel))

;; A mutant may loop for ever. This is no exception, so no handler of the library's stops it.
(define (tick!)
  (set! fuel (sub1 fuel))
  (when (negative? fuel) (raise 'out-of-fuel)))

(define (changed mutation change value)
  (cond [(eq? mutation active) (tick!) (change value)]
        [else value]))

;; Raises before an access that would fail, since an unsafe one would corrupt memory.
(define (watch access container index)
  (tick!)
  (define length
    (cond [(vector? container) (vector-length container)]
          [(bytes? container) (bytes-length container)]
          [(string? container) (string-length container)]
          [else #f]))
  (unless (and length (exact-integer? index)) (error "an access has the wrong kind of argument"))
  (hash-set! reached access #t)
  (unless (< -1 index length)
    (hash-set! failed access #t)
    (error "an access is out of bounds")))

(define-syntax-rule (try expression ...)
  (begin (with-handlers ([exn:fail? void]) expression (void)) ...))

(define-syntax-rule (try-each (clause ...) expression ...) (for* (clause ...) (try expression ...)))
