#lang racket/base
;; The language in which generated programs run: Racket, with a limit on steps and sizes, and with
;; unsafe primitives that stay inside their domains.

(require (for-syntax racket/base)
         ffi/vector
         (only-in racket/contract/combinator exn:fail:contract:blame?)
         racket/fixnum
         racket/flonum
         racket/list
         racket/match
         racket/math)

(provide (rename-out [unbound #%top]) refuel! tick! give-up gave-up? watched number-watchers!
         call-watcher)

(define-syntax (unbound stx) (raise-syntax-error #f "unbound identifier" (cdr (syntax-e stx))))

;; Raised to end a call. It is no exception, so the program's own handlers let it pass.
(struct gave-up ())
(define (give-up) (raise (gave-up)))

(define fuel 0)
(define (refuel!) (set! fuel 300))
(define (tick!)
  (set! fuel (sub1 fuel))
  (or (positive? fuel) (give-up)))

(define-syntax-rule (define-limited acceptable? name implementation)
  (begin (provide (rename-out [limited name]))
         (define (limited . arguments)
           (if (apply acceptable? arguments) (apply implementation arguments) (give-up)))))

(define-syntax-rule (limit acceptable? [name implementation] ...)
  (begin (define-limited acceptable? name implementation) ...))

(define ((all-below most) . arguments)
  (andmap (λ (x) (or (not (number? x)) (<= (magnitude x) most))) arguments))

(define (no-huge-integers? . arguments)
  (andmap (λ (x) (or (not (and (rational? x) (exact? x)))
                     (< (integer-length (* (numerator x) (denominator x))) 5000)))
          arguments))

(define (small-size? size . _) (and (number? size) ((all-below 300) size)))
(define (small-exponent? x exponent) (and (no-huge-integers? x) (small-size? exponent)))
(define (fixnums? . arguments) (andmap fixnum? arguments))

(limit small-size?
       [make-vector make-vector] [make-string make-string] [make-bytes make-bytes]
       [make-flvector make-flvector] [make-fxvector make-fxvector] [make-s16vector make-s16vector]
       [make-list make-list] [build-vector build-vector] [build-list build-list]
       [build-string build-string] [read-bytes read-bytes])
(limit (all-below 300) [range range])
(limit no-huge-integers? [* *] [sqr sqr])
(limit small-exponent? [expt expt] [arithmetic-shift arithmetic-shift])
(limit fixnums?
       [unsafe-fx+ fx+/wraparound] [unsafe-fx- fx-/wraparound] [unsafe-fx* fx*/wraparound]
       [unsafe-fx< fx<] [unsafe-fx<= fx<=] [unsafe-fx= fx=] [unsafe-fx>= fx>=] [unsafe-fx> fx>]
       [unsafe-fxmin fxmin] [unsafe-fxmax fxmax] [unsafe-fxnot fxnot]
       [unsafe-fxand fxand] [unsafe-fxior fxior] [unsafe-fxxor fxxor]
       [unsafe-fxabs (λ (x) (if (< x 0) (fx-/wraparound 0 x) x))])
(limit (λ (x y) (and (fixnums? x y) (not (zero? y))))
       [unsafe-fxmodulo fxmodulo] [unsafe-fxremainder fxremainder])
(limit (λ (x by) (and (fixnums? x by) (<= 0 by 60))) [unsafe-fxrshift fxrshift])
(limit vector? [unsafe-vector-length vector-length])

(define containers
  (hash "vector" (list vector? vector-length vector-ref vector-set!)
        "string" (list string? string-length string-ref string-set!)
        "bytes" (list bytes? bytes-length bytes-ref bytes-set!)
        "flvector" (list flvector? flvector-length flvector-ref flvector-set!)
        "fxvector" (list fxvector? fxvector-length fxvector-ref fxvector-set!)
        "s16vector" (list s16vector? s16vector-length s16vector-ref s16vector-set!)))

;; The access primitive with this name. It tells `report` whether each well-formed use is in bounds.
;; Where an unsafe one would be undefined, it returns, so that nothing can be learnt from it.
(define (watched-access primitive report)
  (match-define (list _ unsafe? kind verb)
                      (regexp-match #px"^(unsafe-)?(\\w+)-(ref|set!)$" (symbol->string primitive)))
  (match-define (list right-kind? length read write) (hash-ref containers kind))
  (define checked (if (equal? verb "ref") read write))
  (λ (met? container index . stored)
    (define well-formed? (and (right-kind? container) (exact-integer? index)))
    (define in-bounds? (and well-formed? (< -1 index (length container))))
    (when well-formed? (report in-bounds? met?))
    (cond [(or in-bounds? (not unsafe?)) (apply checked container index stored)]
          [(pair? stored) (void)]
          [(equal? kind "vector") 0]
          [else (give-up)])))

(define ((watched-key report) met? table key)
  (report (hash-has-key? table key) met?)
  (hash-ref table key))

;; The function's body cannot fail, so only its arguments can be blamed.
(define ((watched-call report) met? function . arguments)
  (with-handlers ([exn:fail:contract:blame? (λ (blame) (report #f met?) (raise blame))])
    (begin0 (apply function arguments) (report #t met?))))

(define (watched primitive report)
  (case primitive
    [(hash-ref) (watched-key report)]
    [(contracted-call) (watched-call report)]
    [else (watched-access primitive report)]))

;; Typed code cannot quote a procedure, so it calls its stand-ins by number.
(define numbered '())
(define (number-watchers! watchers) (set! numbered watchers))
(define (call-watcher number . operands) (apply (list-ref numbered number) #f operands))
