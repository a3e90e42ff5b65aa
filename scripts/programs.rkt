#lang racket/base
;; Generates programs, asks fencepost for their verdicts, and lets Racket judge those:
;;
;;     racket scripts/programs.rkt --fencepost FILE [--first N] [--count N] [--tally FILE] [--planted]
;;
;; It fails if a proved access fails, a refuted one is safe throughout a call, a failing call meets an
;; annotation, an access has no row, or fencepost crashes. It prints each such program, shrunk.
;; With --tally it keeps its counts in a file, and a run that was stopped goes on from there.
;; With --planted each program gets the verdicts of its unmutated twin, as from a checker that
;; overlooks the mutation, and it fails unless some of those are caught.

(require racket/cmdline
         racket/file
         racket/list
         racket/sequence
         racket/string
         "programs/checker.rkt"
         "programs/generate.rkt"
         "programs/run.rkt"
         "programs/shrink.rkt"
         "programs/tree.rkt"
         "programs/write.rkt")

(define tally (make-hash))
(define (count! . key) (hash-update! tally key add1 0))
(define (counted . key) (hash-ref tally key 0))

(define (static-fault row)
  (cond [(equal? (row-verdict row) "missing") 'missing-row]
        [(or (equal? (row-verdict row) "crashed") (equal? (row-reason row) "internal-error")) 'crash]
        [else #f]))

(define (faults-of rows result)
  (append (for*/list ([(site row) rows] [kind (in-value (static-fault row))] #:when kind)
            (fault kind site #f))
          (outcome-faults result)))

(define (print-shrunk number forms rows found fencepost)
  (define site (fault-site found))
  (define verdict (row-verdict (hash-ref rows site)))
  (define last-seen (cons found (hash-ref rows site)))
  (define (first-faulty programs)
    (for/or ([forms programs] [rows (check-programs programs fencepost)])
      (define result
        (and (equal? (row-verdict (hash-ref rows site #f)) verdict) (run-program forms rows)))
      (for/first ([again (if (outcome? result) (faults-of rows result) '())]
                  #:when (and (eq? (fault-site again) site)
                              (eq? (fault-kind again) (fault-kind found))))
        (set! last-seen (cons again (hash-ref rows site)))
        forms)))
  (define smallest (if fencepost (shrink forms site first-faulty) forms))
  (define-values (files places) (write-program smallest number))
  (for ([file files]) (printf ";; ~a\n~a" (car file) (cdr file)))
  (printf ";; Program ~a: ~a at ~a (~a), on ~s\n\n" number (fault-kind found)
          (apply format "~a:~a:~a" (hash-ref places site))
          (or (row-annotation (cdr last-seen)) (row-reason (cdr last-seen)))
          (fault-call (car last-seen)))
  (flush-output))

;; Returns the faults of one program.
(define (judge! number forms rows)
  (define result (run-program forms rows))
  (count! 'programs)
  (for ([head '(language library)] #:when (assq head forms)) (count! head))
  (cond [(string? result)
         (count! 'rejected)
         (eprintf "Racket rejects program ~a: ~a\n" number (car (string-split result "\n")))
         '()]
        [else
         (for ([(site row) rows])
           (count! (row-verdict row) 'all)
           (when (memq site (outcome-failed result)) (count! (row-verdict row) 'failed))
           (when (memq site (outcome-reached result))
             (count! (row-verdict row) 'reached)
             (when (equal? (row-verdict row) "proved") (count! 'reason (row-reason row)))))
         (faults-of rows result)]))

(define (print-tally)
  (printf "~a programs, ~a rejected by Racket, ~a with a fault\n"
          (counted 'programs) (counted 'rejected) (counted 'faulty))
  (printf "~a are typed, and ~a have two modules\n" (counted 'language) (counted 'library))
  (for ([verdict '("proved" "refuted" "needs-annotation" "beyond-scope")])
    (printf "~a: ~a accesses, ~a reached, ~a failed\n"
            verdict (counted verdict 'all) (counted verdict 'reached) (counted verdict 'failed)))
  (define reasons
    (for/list ([(key count) tally] #:when (eq? (first key) 'reason))
      (format "~a ~a" (second key) count)))
  (printf "proved and reached, by reason: ~a\n" (string-join (sort reasons string<?) ", ")))

(module+ main
  (interpret-programs! (#%variable-reference))
  (define-values (tally-file until-fault?) (values #f #f))
  (define-values (fencepost first-number count most-shrunk planted?) (values #f 0 500 3 #f))
  (define (natural text)
    (define n (string->number text))
    (if (and (exact-nonnegative-integer? n) (< n (expt 2 30)))
        n
        (raise-user-error 'programs "not a number from 0 to 2^30: ~a" text)))
  (command-line
   #:once-each
   ["--fencepost" file "The binary to judge" (set! fencepost (path->complete-path file))]
   ["--first" n "The first program's number, which is its seed (default 0)"
    (set! first-number (natural n))]
   ["--count" n "How many programs to run (default 500)" (set! count (natural n))]
   ["--shrink" n "How many faulty programs to shrink (default 3)" (set! most-shrunk (natural n))]
   ["--tally" file "Keep the counts here, and go on from them" (set! tally-file file)]
   ["--until-fault" "Stop after the batch of programs that shows a fault" (set! until-fault? #t)]
   ["--planted" "Judge the verdicts of each program's unmutated twin" (set! planted? #t)])
  (unless (and fencepost (file-exists? fencepost))
    (raise-user-error 'programs "--fencepost must name a binary, such as target/debug/fencepost"))
  (when (and tally-file (file-exists? tally-file))
    (for ([entry (file->value tally-file)]) (hash-set! tally (car entry) (cdr entry))))
  (for ([numbers (in-slice 250 (in-range (+ first-number (counted 'programs)) (+ first-number count)))]
        #:break (and until-fault? (positive? (counted 'faulty))))
    (define-values (programs twins) (for/lists (programs twins) ([number numbers]) (generate number)))
    (for ([number numbers] [forms programs]
          [rows (check-programs (if planted? twins programs) fencepost)])
      (define faults (judge! number forms rows))
      (unless (null? faults)
        (count! 'faulty)
        (unless planted?
          (print-shrunk number forms rows (first faults)
                        (and (<= (counted 'faulty) most-shrunk) fencepost)))))
    (when tally-file
      (call-with-atomic-output-file tally-file (λ (port _) (write (hash->list tally) port)))))
  (print-tally)
  (define sound? (zero? (+ (counted 'faulty) (counted 'rejected))))
  (exit (if (and (positive? (counted "proved" 'reached))
                 (if planted? (positive? (counted "proved" 'failed)) sound?))
            0
            1)))
