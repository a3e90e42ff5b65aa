#lang racket/base
;; Asks fencepost for the rows of many versions of one file.

(require racket/file
         racket/list
         racket/path
         racket/sequence
         racket/string
         (only-in "../programs/checker.rkt" records-in))

(provide (struct-out access) collection-file check-texts)

;; `position` is that of the operator, counted as in a syntax object.
(struct access (line position proved?))

(define (collection-file library)
  (define-values (collections name) (split-at-right (string-split library "/") 1))
  (apply collection-file-path (first name) collections))

(define (accesses-of records text)
  (define starts (list->vector (cons 0 (map cdr (regexp-match-positions* #rx"\n" text)))))
  (for/list ([record records])
    (define line (string->number (hash-ref record "line")))
    (access line
            (+ (vector-ref starts (sub1 line)) (string->number (hash-ref record "column")))
            (equal? (hash-ref record "verdict") "proved"))))

;; For each text, its accesses in order. The texts stand among links to the library's neighbours.
(define (check-texts library texts fencepost)
  (define file (collection-file library))
  (define collections (string-trim (path->string file) library #:left? #f))
  (define folder (make-temporary-file "fencepost-mutants-~a" 'directory))
  (for ([neighbour (directory-list (path-only file) #:build? #t)])
    (make-file-or-directory-link neighbour (build-path folder (file-name-from-path neighbour))))
  (define (check-batch texts)
    (define names (build-list (length texts) (λ (n) (format "mutant-~a.rkt" n))))
    (for ([name names] [text texts])
      (display-to-file text (build-path folder name) #:exists 'replace))
    (define records
      (or (records-in folder (list* "--library-path" collections names) fencepost)
          (error "fencepost crashed in" folder)))
    (for/list ([name names] [text texts])
      (accesses-of (filter (λ (record) (equal? (hash-ref record "file") name)) records) text)))
  (begin0 (append-map check-batch (sequence->list (in-slice 40 texts)))
          (delete-directory/files folder)))
