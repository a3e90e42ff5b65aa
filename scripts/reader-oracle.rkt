#lang racket/base
;; Compares fencepost's reader with Racket's, datum by datum and with each identifier's position:
;;
;;     cargo build --example list_data
;;     racket scripts/reader-oracle.rkt target/debug/examples/list_data PATH...
;;
;; It fails if they differ on a file that both read, or if only Racket reads a file that fencepost
;; calls malformed. Racket loads each file's `#lang` reader, so give it only code that you trust.

(require racket/list
         racket/match
         racket/path
         racket/port
         racket/string
         racket/system)

;; ---- The listing that macro-expander/src/reader/listing.rs makes

(define (escaped text)
  (define (escape byte) (string->bytes/utf-8 (format "\\~a;" (bytes-ref byte 0))))
  (regexp-replace* #rx#"[^] -[^-~]" (if (bytes? text) text (string->bytes/utf-8 text)) escape))

(define (describe-number n)
  (cond [(not (real? n)) "complex"]
        [(inexact? n)
         (if (= n n)
             (format "float ~a" (integer-bytes->integer (real->floating-point-bytes n 8) #f))
             "nan")]
        [(not (integer? n)) "fraction"]
        [(< (integer-length n) 64) (format "integer ~a" n)]
        [else (format "big ~a" (if (negative? n) "true" "false"))]))

;; The elements of a list with its dotted tail, and whether it is proper.
(define (elements pairs)
  (let loop ([pairs pairs] [found '()])
    (cond [(null? pairs) (values (reverse found) #t)]
          [(pair? pairs) (loop (cdr pairs) (cons (car pairs) found))]
          [(list? (syntax-e pairs)) (loop (syntax-e pairs) found)]
          [(pair? (syntax-e pairs)) (loop (syntax-e pairs) found)]
          [else (values (reverse (cons pairs found)) #f)])))

;; Typed Racket reads `#{e :: T}` as `(ann e : T)`, where fencepost leaves out the colon.
(define (without-implied-colon items)
  (match items
    [(list* head subject colon types)
     #:when (and (eq? (syntax-e colon) ':) (not (syntax-position colon)))
     (list* head subject types)]
    [_ items]))

;; scribble/comment-reader turns comments into data for typesetting, where fencepost drops them.
(define (kept-comment? stx)
  (match (syntax-e stx)
    [(cons head _) (and (eq? (syntax-e head) 'code:comment) (not (syntax-original? head)))]
    [_ #f]))

(define (describe stx)
  (define datum (syntax-e stx))
  (define (atom template . values) (list (apply format template values)))
  (define (compound name items) (cons (format "~a ~a" name (length items)) items))
  (cond [(and (symbol? datum) (syntax-position stx))
         (atom "symbol ~a at ~a" (escaped (symbol->string datum)) (syntax-position stx))]
        [(symbol? datum) (atom "implied ~a" datum)]
        [(keyword? datum) (atom "keyword ~a" (escaped (keyword->string datum)))]
        [(string? datum) (atom "string ~a" (escaped datum))]
        [(bytes? datum) (atom "bytes ~a" (escaped datum))]
        [(char? datum) (atom "char ~a" (char->integer datum))]
        [(boolean? datum) (atom "boolean ~a" (if datum "true" "false"))]
        [(number? datum) (list (describe-number datum))]
        [(or (pair? datum) (null? datum))
         (define-values (items proper?) (elements datum))
         (compound (if proper? "list" "dotted")
                   (without-implied-colon (filter-not kept-comment? items)))]
        [(vector? datum) (compound "vector" (vector->list datum))]
        [(box? datum) (list "box" (unbox datum))]
        [(hash? datum) (atom "hash")]
        [(prefab-struct-key datum) (atom "prefab ~a" (vector-length (struct->vector datum)))]
        [else (atom "other")]))

(define (list-datum stx)
  (match-define (cons line children) (describe stx))
  (cons (if (syntax-property stx 'type-label) (string-append line " annotated") line)
        (append-map list-datum children)))

(define (list-module forms)
  (define (named? stx name) (eq? (syntax-e stx) name))
  (define-values (language body)
    (match (map syntax->list forms)
      [(list (list* head _ language body))
       #:when (named? head 'module)
       (values (match (syntax->datum language)
                 [`(lib ,file "lang") (string->symbol (format "lang/~a" (string-trim file ".ss")))]
                 [path path])
               (match (map syntax->list body)
                 [(list (cons head forms)) #:when (named? head '#%module-begin) forms]
                 [_ body]))]
      [_ (values #f forms)]))
  (cons (parameterize ([print-reader-abbreviations #f]) (format "language ~s" language))
        (append-map list-datum body)))

(define namespace (make-base-namespace))

;; The listing of `file`, or #f if Racket cannot read it.
(define (racket-listing file)
  (with-handlers ([exn:fail? (λ (_) #f)])
    (call-with-input-file* file
      (λ (in)
        (regexp-try-match #rx"^\uFEFF" in)
        (port-count-lines! in)
        (set-port-next-location! in 1 0 1)
        (parameterize ([read-accept-reader #t]
                       [read-accept-lang #t]
                       [current-namespace namespace]
                       [current-load-relative-directory (path-only (path->complete-path file))])
          (list-module (port->list (λ (in) (read-syntax file in)) in)))))))

;; ---- The comparison

;; A name that a reader supplies has no position, or that of the form around it.
(define (same-line? ours theirs)
  (or (equal? ours theirs)
      (and (string-prefix? ours "implied ")
           (string-prefix? theirs (format "symbol ~a at " (substring ours 8))))))

(define (outcome file ours)
  (define (report kind detail)
    (printf "~a: ~a: ~a\n" file kind detail)
    kind)
  (define skipped? (string-prefix? (car ours) "Skipped "))
  (define malformed? (string-prefix? (car ours) "Error "))
  (define theirs (and (not skipped?) (racket-listing file)))
  (cond [skipped? (report 'skipped (substring (car ours) 8))]
        [(not theirs) (if malformed? 'both-reject (report 'racket-rejects "read all the same"))]
        [(for/first ([our (append ours '("the end"))]
                     [their (append theirs '("the end"))]
                     #:unless (same-line? our their))
           (format "fencepost has ~.s and Racket ~.s" our their))
         => (λ (difference) (report 'different difference))]
        [else 'same]))

(module+ main
  (match-define (vector lister paths ...) (current-command-line-arguments))
  (match-define (list listing input _ _ control)
    (apply process*/ports #f #f (current-error-port) lister paths))
  (close-output-port input)
  (define counts (make-hasheq))
  (for ([file (in-lines listing)])
    (define ours (for/list ([line (in-lines listing)] #:break (equal? line "")) line))
    (hash-update! counts (outcome file ours) add1 0))
  (control 'wait)
  (for ([kind '(same different skipped both-reject racket-rejects)])
    (printf "~a: ~a\n" kind (hash-ref counts kind 0)))
  (exit (if (or (hash-has-key? counts 'different) (eq? (control 'status) 'done-error)) 1 0)))
