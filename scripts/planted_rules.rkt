#lang racket/base
;; Plants unsound rules in copies of fencepost, and fails unless generated programs catch each one:
;;
;;     racket scripts/planted_rules.rkt --fencepost FILE
;;
;; The table of primitives is text inside the binary, so a rule is planted without a build.

(require racket/cmdline
         racket/file
         racket/list
         racket/match
         racket/stream
         "programs/checker.rkt"
         "programs/generate.rkt"
         "programs/run.rkt"
         "programs/tree.rkt")

;; A name that a program must use to show it, the start of that name's line, and a change to the line.
(define plants
  '((<= "<= ::" "| <=" "| <")
    (sub1 "sub1 ::" "- 1" "- 2")
    (remainder "remainder ::" "| remainder" "| modulo")
    (exact-ceiling "exact-ceiling ::" "round up" "identity")
    (bitwise-xor "bitwise-xor ::" "| bitwise-xor" "| bitwise-and")
    (max "max ::" "| max" "| min")
    (fixnum? "fixnum? ::" ": Fixnum" ": Index")
    (fx+/wraparound "unsafe-fx+ " "#:unchecked" "")
    (unsafe-vector-ref "unsafe-vector-ref " "vector unsafe" "vector")
    (vector-filter "vector-filter " "(<= (len r)" "(= (len r)")
    (read-bytes "read-bytes ::" "(<= (len r)" "(= (len r)")
    (wrapped "unbox ::" "#:runs-handlers" "")))

(define most-programs 600)

(define (planted binary start right wrong)
  (define pattern (string-append "\n" (regexp-quote start) "[^\n]*?(" (regexp-quote right) ")"))
  (match (regexp-match-positions (byte-regexp (string->bytes/utf-8 pattern)) binary)
    [(list _ (cons from to))
     (define copy (bytes-copy binary))
     (bytes-copy! copy from (make-bytes (- to from) (char->integer #\space)))
     (bytes-copy! copy from (string->bytes/utf-8 wrong))
     copy]
    [#f (raise-user-error 'planted_rules "the binary has no line ~s with ~s" start right)]))

(define (programs-using name)
  (for*/stream ([number (in-range 1000000)]
                [forms (in-value (let-values ([(forms twin) (generate number)]) forms))]
                #:when (memq name (append (flatten forms) (map site-name (sites-in forms))))
                #:unless (assq 'language forms))
    forms))

(define (has-wrong-proof? forms rows)
  (define result (run-program forms rows))
  (and (outcome? result) (memq 'proved-but-fails (map fault-kind (outcome-faults result)))))

;; How many programs it takes to show a wrong proof that the honest binary does not give, or #f.
(define (programs-to-catch name unsound honest)
  (define batch 20)
  (let search ([programs (programs-using name)] [done 0])
    (define some (stream->list (stream-take programs batch)))
    (or (for/first ([forms some] [rows (check-programs some unsound)] [count (in-naturals (add1 done))]
                    #:when (has-wrong-proof? forms rows)
                    #:unless (has-wrong-proof? forms (first (check-programs (list forms) honest))))
          count)
        (and (< (+ done batch) most-programs) (search (stream-tail programs batch) (+ done batch))))))

(module+ main
  (interpret-programs! (#%variable-reference))
  (define fencepost #f)
  (command-line
   #:once-each ["--fencepost" file "The binary to copy" (set! fencepost (path->complete-path file))])
  (unless (and fencepost (file-exists? fencepost))
    (raise-user-error 'planted_rules "--fencepost must name a binary, such as target/debug/fencepost"))
  (define-values (binary copy) (values (file->bytes fencepost) (make-temporary-file)))
  (file-or-directory-permissions copy #o700)
  (define counts
    (for/list ([plant plants])
      (match-define (list name start right wrong) plant)
      (display-to-file (planted binary start right wrong) copy #:exists 'truncate)
      (define count (programs-to-catch name copy fencepost))
      (printf "~a with ~s for ~s: ~a\n" name wrong right
              (if count (format "caught by program ~a of those that use it" count) "NOT CAUGHT"))
      (flush-output)
      count))
  (delete-file copy)
  (exit (if (andmap values counts) 0 1)))
