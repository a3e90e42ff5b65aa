#lang racket/base
;; A generated program as the files that fencepost reads.

(require racket/list
         racket/match
         racket/string
         "tree.rkt")

(provide flags-of write-program)

(define header #<<END
(require racket/fixnum racket/flonum racket/unsafe/ops ffi/vector
         (rename-in (only-in racket/base vector-ref) [vector-ref renamed-ref]))
(define-syntax-rule (macro-ref v i) (renamed-ref v i))
(define defined-ref renamed-ref)

END
  )

(define (flags-of forms)
  (define flags (filter-map (match-lambda [`(comment flags: ,(? string? flag)) flag] [_ #f]) forms))
  (sort (remove-duplicates flags) string<?))

;; Returns the files as pairs of a name and a text, and a table from each site to its file's name,
;; line and column. The files' names start with `name`.
(define (write-program forms name)
  (define-values (files places) (values '() (make-hasheq)))
  (define library-file (format "~a-library.rkt" name))
  (define library-path (if (findf file-library? forms) library-file ''library))
  (define whole? (member "--whole-program" (flags-of forms)))

  (define (write-file file forms main?)
    (define port (open-output-string))
    (define (write-form form indent)
      (match form
        [(? site?)
         (define-values (line column _) (port-next-location port))
         (hash-set! places form (list file line (add1 column)))
         (write (site-name form) port)]
        ['the-library (write library-path port)]
        [(list _ ..1)
         (define broken? (> (size form) 24))
         (write-string "(" port)
         (for ([item form] [position (in-naturals)])
           (cond [(zero? position) (void)]
                 [(and broken? (or (> position 1) (pair? (car form))))
                  (newline port)
                  (write-string (make-string (+ indent 2) #\space) port)]
                 [else (write-string " " port)])
           (write-form item (+ indent 2)))
         (write-string ")" port)]
        [_ (write form port)]))
    (define (write-body forms main?)
      (for ([form forms])
        (match form
          [`(language . ,_) (void)]
          [`(comment . ,words) (fprintf port ";; ~a" (string-join (map (λ (w) (format "~a" w)) words)))]
          [`(library file . ,forms) (write-file library-file forms #f)]
          [`(library ,_ . ,forms)
           (fprintf port "(module library racket\n~a" header)
           (write-body forms #f)
           (write-string ")" port)]
          [`(provide-to-no-one . ,names) (write-form `(provide ,@names) 0)]
          ;; The whole program must show that these have callers of which nothing is known.
          [`(provide . ,exports)
           #:when (and main? whole?)
           (write-form `((current-print) (list ,@(filter symbol? exports))) 0)]
          [_ (write-form form 0)])
        (newline port)))
    (port-count-lines! port)
    (match (findf (match-lambda [`(language . ,_) #t] [_ #f]) forms)
      [#f (fprintf port "#lang racket\n~a" header)]
      [`(language . ,words)
       (fprintf port "#lang ~a\n(require racket/unsafe/ops)\n"
                (string-join (map (λ (w) (format "~s" w)) words)))])
    (write-body forms main?)
    (set! files (cons (cons file (get-output-string port)) files)))

  (write-file (format "~a.rkt" name) forms #t)
  (values files places))

(define (file-library? form) (match form [`(library file . ,_) #t] [_ #f]))
