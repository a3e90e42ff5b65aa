#lang racket/base
;; Asks fencepost for the rows of many programs at once.

(require racket/file
         racket/list
         racket/match
         racket/port
         racket/string
         racket/system
         "run.rkt"
         "tree.rkt")

(provide check-programs)

(define (csv-fields line)
  (for/list ([field (regexp-match* #px"(\"(?:[^\"]|\"\")*\"|[^,]*)," (string-append line ",")
                                   #:match-select second)])
    (string-replace (string-trim field "\"") "\"\"" "\"")))

;; A table from (FILE LINE . COLUMN) to a row, or #f if fencepost crashed.
(define (rows-in folder fencepost)
  (define output (open-output-string))
  (define status
    (parameterize ([current-directory folder]
                   [current-output-port output]
                   [current-error-port (open-output-nowhere)])
      (system*/exit-code fencepost "check" "--format=csv" "--jobs=1" "--no-installed-racket" ".")))
  (match (map csv-fields (string-split (get-output-string output) #rx"\r?\n"))
    [(cons header records)
     #:when (<= status 2)
     (for/hash ([record records])
       (define (field name) (list-ref record (index-of header name)))
       (define (number name) (string->number (car (regexp-match #px"\\d+" (field name)))))
       (values (list* (number "file") (number "line") (number "column"))
               (row (field "verdict")
                    (field "reason")
                    ;; One that is marked as another function's is not judged.
                    (and (non-empty-string? (field "annotation"))
                         (not (string-contains? (field "annotation") "#|on "))
                         (read (open-input-string (field "annotation")))))))]
    [_ #f]))

;; For each program, a table from each of its sites to its row. A row that fencepost did not give
;; has the verdict "missing", or "crashed".
(define (check-programs programs fencepost)
  (define folder (make-temporary-file "fencepost-programs-~a" 'directory))
  (define places
    (for/list ([forms programs] [file (in-naturals)])
      (call-with-output-file (build-path folder (format "~a.rkt" file))
        (λ (port) (write-program forms port)))))
  (define rows (rows-in folder fencepost))
  (delete-directory/files folder)
  (cond [(or rows (<= (length programs) 1))
         (for/list ([places places] [file (in-naturals)])
           (for/hasheq ([(site place) places])
             (values site (if rows
                              (hash-ref rows (cons file place) (row "missing" "" #f))
                              (row "crashed" "" #f)))))]
        [else (define-values (left right) (split-at programs (quotient (length programs) 2)))
              (append (check-programs left fencepost) (check-programs right fencepost))]))
