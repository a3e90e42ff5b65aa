#lang racket/base
;; Tests each name in analyzer/src/primitives/signatures.txt against Racket itself:
;;
;;     racket scripts/signatures.rkt [--seed N] [--calls N] [--table FILE]
;;
;; Whenever a call returns, its arguments, callbacks and results must be as its line says. It also
;; fails if a name is not a canonical one, or if no call of it returned.

(require racket/cmdline
         racket/extflonum
         racket/list
         racket/match
         racket/string
         "signatures/arguments.rkt"
         "signatures/rules.rkt"
         "signatures/table.rkt"
         "signatures/types.rkt")

(define (named? pattern entry) (regexp-match? pattern (symbol->string (entry-name entry))))

;; Names that the expander or the paper introduces, which are not Racket functions.
(define (intrinsic? entry) (named? #px"^(#%[^:]*|safe-vector-.*|struct/c)$" entry))

(define (unavailable? entry) (and (not (extflonum-available?)) (named? #rx"extfl|f80" entry)))

(define takes-a-size
  #px"^(make-|build-|read-|raise-.*arity|(range|expt|arithmetic-shift|bitwise-bit-field)$)")

(define (fills-memory? entry arguments)
  (match* ((entry-name entry) arguments)
    [('range (list _ _ (? real? step))) #:when (< (abs step) 1/8) #t]
    [(_ _) (and (ormap huge? arguments) (named? takes-a-size entry))]))

;; The results in a list, or #f if the call raised.
(define (attempt function arguments)
  (with-handlers ([(λ (raised) (not (exn:break? raised))) (λ (_) #f)])
    (call-with-values (λ () (apply function arguments)) list)))

;; An unsafe primitive is called only on arguments that its checked twin accepts.
(define (within-its-domain entry)
  (define function (library-value (entry-name entry)))
  (define name (symbol->string (entry-name entry)))
  (cond [(string-prefix? name "unsafe-")
         (define twin (library-value (string->symbol (string-trim name "unsafe-" #:right? #f))))
         (procedure-reduce-arity (λ arguments (apply twin arguments) (apply function arguments))
                                 (procedure-arity function))]
        [else function]))

(define (may-run-code? entry cases)
  (or (memq '#:runs-code (entry-flags entry))
      (ormap takes-function? cases)
      (member (entry-rule entry) '((equal) (apply) (call-with-values)))))

;; What is wrong with one call, or #f.
(define (fault-in entry function cases arguments results)
  (define rule (entry-rule entry))
  (define unchecked? (memq '#:unchecked (entry-flags entry)))
  (cond [(and unchecked?
              (procedure-arity-includes? function (length arguments))
              (not (member (unchecked-result rule arguments) (list '() results))))
         "its rule"]
        [(not results) #f]
        [(and (code-ran?) (not (may-run-code? entry cases))) "the lack of #:runs-code"]
        [(and (handler-ran?) (not (may-run-code? entry cases))
              (not (memq '#:runs-handlers (entry-flags entry))))
         "the lack of #:runs-handlers"]
        [(not (ormap (λ (case) (case-holds? case arguments results)) cases)) "its type"]
        [(for/or ([flag '(#:sublist #:joined)] #:when (memq flag (entry-flags entry)))
           (not (apply drawn? (first results) (if (eq? flag '#:joined) arguments (take arguments 1)))))
         "where its members come from"]
        [(not (or unchecked? (rule-holds? rule function arguments results))) "its rule"]
        [else #f]))

;; Arguments are mostly variations on some that worked, which finds the edges of the domain.
(define (next-arguments counts accepted)
  (define count (pick counts))
  (define model (if (or (null? accepted) (zero? (random 4))) '() (pick accepted)))
  (define changed (random (max count 1)))
  (for/fold ([arguments '()] #:result (reverse arguments)) ([position count])
    (define known (append (drop model (min position (length model))) arguments))
    (cons (cond [(null? known) (random-value)]
                [(and (< position (length model)) (not (= position changed))) (first known)]
                [else (case (random 5)
                        [(0) (pick known)]
                        [(1 2) (random-like (first known))]
                        [(3) (random 3)]
                        [else (random-value)])])
          arguments)))

;; The number of calls that returned, and a fault or #f.
(define (test-function entry cases calls)
  (define function (within-its-domain entry))
  (define (fitting count) (filter (λ (case) (accepts? case count)) cases))
  (define counts (filter (λ (count) (pair? (fitting count))) (range 6)))
  (define must-return? (not (andmap never-returns? cases)))
  (let loop ([made 0] [returned 0] [accepted '()])
    (define arguments (next-arguments counts accepted))
    (cond
      [(>= made (if (and must-return? (< returned 20)) (max calls 300000) calls))
       (values returned (and must-return? (zero? returned) "no call returned"))]
      [(fills-memory? entry arguments) (loop made returned accepted)]
      [else
       (for ([x arguments] #:when (spy? x)) (set-spy-calls! x '()))
       (code-ran? #f)
       (handler-ran? #f)
       (define results (attempt function arguments))
       (define fault (fault-in entry function (fitting (length arguments)) arguments results))
       (cond [fault (values returned (format "~s gave ~s, against ~a" arguments results fault))]
             [results (loop (add1 made) (add1 returned)
                            (cons arguments (take accepted (min 40 (length accepted)))))]
             [else (loop (add1 made) returned accepted)])])))

(define (test-entry entry calls)
  (define cases (cases-of (entry-type entry)))
  (cond [(not (exported? (entry-name entry))) (values 0 "no library exports this canonical name")]
        [(unavailable? entry) (values 0 #f)]
        [(pair? cases) (test-function entry cases calls)]
        [(has-type? (library-value (entry-name entry)) (entry-type entry)) (values 1 #f)]
        [else (values 1 "the constant lacks its type")]))

(module+ main
  (define seed 1)
  (define calls 1000)
  (define table default-table)
  (define (natural text)
    (define n (string->number text))
    (if (exact-nonnegative-integer? n) n (raise-user-error 'signatures "not a number: ~a" text)))
  (command-line #:once-each
                ["--seed" n "Seed the arguments (default 1)" (set! seed (natural n))]
                ["--calls" n "Call each name this often (default 1000)" (set! calls (natural n))]
                ["--table" file "Test this table instead" (set! table file)])
  (define entries (filter-not intrinsic? (read-entries table)))
  (error-print-context-length 0)
  (define-values (returned faults)
    (for/fold ([total 0] [faults 0]) ([entry entries])
      (random-seed (modulo (+ (* seed 1000) (entry-line entry)) (expt 2 31)))
      (define-values (returned fault)
        (parameterize ([current-input-port (open-spying-port)]) (test-entry entry calls)))
      (when fault (eprintf "signatures.txt:~a: ~a: ~a\n" (entry-line entry) (entry-name entry) fault))
      (values (+ total returned) (if fault (add1 faults) faults))))
  (printf "~a names, ~a calls returned, ~a faults; ~a names untested for lack of extflonums\n"
          (length entries) returned faults (count unavailable? entries))
  (exit (if (zero? faults) 0 1)))
