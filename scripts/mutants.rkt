#lang racket/base
;; Makes Racket's own libraries wrong, and has their workloads judge what is still proved:
;;
;;     racket scripts/mutants.rkt --fencepost FILE [--most N] [--planted] [LIBRARY ...]
;;
;; Each mutant has one change in a definition that holds a proved access. The script fails if an
;; access that is proved in a mutant fails when that mutant runs. With --planted each mutant keeps
;; the original's verdicts, and it fails unless some of those are caught.

(require racket/cmdline
         racket/file
         racket/list
         racket/runtime-path
         racket/string
         "mutants/checker.rkt"
         "mutants/mutations.rkt"
         "mutants/run.rkt")

(define-runtime-path workloads-file "mutants/workloads.rktd")

(define columns '(proved reached mutants lose-a-proof break-a-proved-access caught faults))

(define (print-line name counts)
  (printf "~a: ~a\n" name (string-join (map (λ (c n) (format "~a ~a" n c)) columns counts) ", "))
  (flush-output))

(define (sample mutations most)
  (random-seed 1)
  (take (shuffle mutations) (min most (length mutations))))

;; Returns a count for each column. Accesses go by their order in the file, which no mutation changes.
(define (judge library workload fencepost most planted?)
  (define file (collection-file library))
  (define text (file->string file))
  (define source (read-module file))
  (define accesses (first (check-texts library (list text) fencepost)))
  (define proved (indexes-where accesses access-proved?))
  (define mutations
    (sample (mutations-of source (map access-position (filter access-proved? accesses))) most))
  (define run (prepare file source (map access-position accesses) mutations workload))
  (define original (run #f))
  (unless (null? (outcome-failed-among original proved))
    (raise-user-error 'mutants "a proved access of ~a fails with no mutation" library))
  (define verdicts
    (if planted?
        (map (λ (_) accesses) mutations)
        (check-texts library (map (λ (mutation) (mutated text mutation)) mutations) fencepost)))
  (for/fold ([lose 0] [break 0] [caught 0] [faults 0]
             #:result (list (length proved) (count (λ (i) (memv i (outcome-reached original))) proved)
                            (length mutations) lose break caught faults))
            ([mutation mutations] [mutant verdicts])
    (unless (= (length mutant) (length accesses))
      (raise-user-error 'mutants "~a: rows differ after ~a" library (describe mutation)))
    (define still-proved (indexes-where mutant access-proved?))
    (define outcome (run mutation))
    (define broken? (pair? (outcome-failed-among outcome proved)))
    (define wrong (outcome-failed-among outcome still-proved))
    (for ([index wrong] #:unless planted?)
      (printf "FAULT: ~a:~a is proved and fails, after ~a\n"
              file (access-line (list-ref accesses index)) (describe mutation)))
    (define (tally n condition) (if condition (add1 n) n))
    (values (tally lose (pair? (remv* still-proved proved)))
            (tally break broken?)
            (tally caught (and broken? (null? wrong)))
            (tally faults (pair? wrong)))))

(module+ main
  (define-values (fencepost most planted?) (values #f 1000000 #f))
  (define workloads (file->list workloads-file))
  (define (workload-named name)
    (or (assoc name workloads)
        (raise-user-error 'mutants "no workload for ~a; there are ~a" name (map first workloads))))
  (define chosen
    (command-line
     #:once-each
     ["--fencepost" file "The binary to judge" (set! fencepost (path->complete-path file))]
     ["--most" n "Take at most this many mutants of each library" (set! most (string->number n))]
     ["--planted" "Give each mutant the original's verdicts" (set! planted? #t)]
     #:args libraries
     (if (null? libraries) workloads (map workload-named libraries))))
  (unless (and fencepost (file-exists? fencepost) (exact-positive-integer? most))
    (raise-user-error 'mutants "--fencepost must name a binary, and --most a positive number"))
  (define lines
    (for/list ([entry chosen])
      (define counts (judge (first entry) (rest entry) fencepost most planted?))
      (print-line (first entry) counts)
      counts))
  (define totals (apply map + lines))
  (print-line "all" totals)
  (define (total column) (list-ref totals (index-of columns column)))
  (exit (if (and (positive? (total 'break-a-proved-access))
                 (eq? planted? (positive? (total 'faults))))
            0
            1)))
