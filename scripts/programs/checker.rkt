#lang racket/base
;; Asks fencepost for the rows of many programs at once.

(require racket/file
         racket/list
         racket/match
         racket/port
         racket/string
         racket/system
         "tree.rkt"
         "write.rkt")

(provide check-programs records-in)

(define (csv-fields line)
  (for/list ([field (regexp-match* #px#"(\"(?:[^\"]|\"\")*\"|[^,]*)," (bytes-append line #",")
                                   #:match-select second)])
    (define text (bytes->string/utf-8 field))
    (if (string-prefix? text "\"") (string-replace (string-trim text "\"") "\"\"" "\"") text)))

;; A table from each column's name to its text, for each row. #f if fencepost crashed.
(define (records-in folder arguments fencepost)
  (define output (open-output-bytes))
  (define status
    (parameterize ([current-directory folder]
                   [current-output-port output]
                   [current-error-port (open-output-nowhere)])
      (apply system*/exit-code fencepost "check" "--format=csv" "--jobs=1" "--no-installed-racket"
             arguments)))
  (match (map csv-fields (port->bytes-lines (open-input-bytes (get-output-bytes output))
                                            #:line-mode 'any))
    [(cons header records)
     #:when (<= status 2)
     (for/list ([record records]) (make-immutable-hash (map cons header record)))]
    [_ #f]))

(define (program-of record) (string->number (car (regexp-match #px"\\d+" (hash-ref record "file")))))

;; A table from (FILE LINE COLUMN) to a row.
(define (rows-of records programs)
  (define undischarged
    (for/list ([record records]
               #:when (equal? (hash-ref record "operation") "precondition")
               #:unless (equal? (hash-ref record "verdict") "proved")
               #:when (memq 'fencepost: (flatten (list-ref programs (program-of record)))))
      (program-of record)))
  (for/hash ([record records])
    (define (field name) (hash-ref record name))
    ;; A declaration promises nothing while one of its calls is not proved.
    (define doubtful? (member (program-of record) undischarged))
    (values (list (string-trim (field "file") "./" #:right? #f)
                  (string->number (field "line"))
                  (string->number (field "column")))
            (row (if (and doubtful? (equal? (field "reason") "declared"))
                     "proved if its calls are"
                     (field "verdict"))
                 (field "reason")
                 ;; One that is marked as another function's is not judged.
                 (and (non-empty-string? (field "annotation"))
                      (not doubtful?)
                      (not (string-contains? (field "annotation") "#|on "))
                      (read (open-input-string (field "annotation"))))))))

(define (check-alike programs fencepost)
  (define folder (make-temporary-file "fencepost-programs-~a" 'directory))
  (define places
    (for/list ([forms programs] [number (in-naturals)])
      (define-values (files places) (write-program forms number))
      (for ([file files]) (display-to-file (cdr file) (build-path folder (car file))))
      places))
  (define records (records-in folder (cons "." (flags-of (first programs))) fencepost))
  (define rows (and records (rows-of records programs)))
  (delete-directory/files folder)
  (cond [(or rows (= (length programs) 1))
         (for/list ([places places])
           (for/hasheq ([(site place) places])
             (values site (if rows (hash-ref rows place (row "missing" "" #f)) (row "crashed" "" #f)))))]
        [else (define-values (left right) (split-at programs (quotient (length programs) 2)))
              (append (check-alike left fencepost) (check-alike right fencepost))]))

;; For each program, a table from each of its sites to its row. A row that fencepost did not give
;; has the verdict "missing", or "crashed".
(define (check-programs programs fencepost)
  (define rows
    (for*/hasheq ([alike (group-by flags-of programs)]
                  [(forms rows) (in-parallel alike (check-alike alike fencepost))])
      (values forms rows)))
  (for/list ([forms programs]) (hash-ref rows forms)))
