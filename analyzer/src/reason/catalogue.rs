//! Every reason, with its explanation, example and cure. `--help`, `fencepost reasons`, the reports,
//! the editor and the manual all take their words from here.

use super::{Entry, reasons};
use crate::Verdict;
use indoc::indoc;

// The order matters: of several reasons that apply to one row, the last is reported.
reasons! {
    Unreachable "unreachable" Proved {
        explanation: "No run of the program reaches the access.",
        example: indoc! {r"
            #lang racket
            (provide trace)
            (define debugging? #f)
            (define (trace v)
              (when debugging?
                (display (vector-ref v 0))))
        "},
    }

    Construction "construction" Proved {
        explanation: "The way the container and the index were made settles it.",
        example: indoc! {r"
            #lang racket
            (provide blue)
            (define (blue)
              (vector-ref (vector 255 128 0) 2))
        "},
    }

    Type "type" Proved {
        explanation: "A declared type gives a bound or a length.",
        example: indoc! {r"
            #lang typed/racket
            (provide height)
            (: height (-> (Vector Real Real) Real))
            (define (height size)
              (vector-ref size 1))
        "},
    }

    Guard "guard" Proved {
        explanation: "A test on the way to the access gives the bounds.",
        example: indoc! {r"
            #lang racket
            (provide at)
            (define (at v i)
              (and (< -1 i (vector-length v))
                   (vector-ref v i)))
        "},
    }

    Contract "contract" Proved {
        explanation: "A contract on the enclosing function gives the bounds.",
        example: indoc! {r#"
            #lang racket
            (provide day-name)
            (define/contract (day-name day)
              (-> (integer-in 0 2) string?)
              (vector-ref #("Mon" "Tue" "Wed") day))
        "#},
    }

    PriorCheck "prior-check" Proved {
        explanation: "An earlier checked access returned, so its index was valid.",
        example: indoc! {r"
            #lang racket
            (provide bump!)
            (define (bump! v i)
              (define old (vector-ref v i))
              (vector-set! v i (+ old 1)))
        "},
    }

    LoopInvariant "loop-invariant" Proved {
        explanation: "A relation holds on every turn of a loop.",
        example: indoc! {r"
            #lang racket
            (provide clear!)
            (define (clear! v)
              (for ([i (in-range (vector-length v))])
                (vector-set! v i 0)))
        "},
    }

    Summary "summary" Proved {
        explanation: "The body of a called function says what it returns, checks or passes on.",
        example: indoc! {r"
            #lang racket
            (provide shade)
            (define (clamp i)
              (if (< i 0) 0 (if (> i 2) 2 i)))
            (define (shade i)
              (vector-ref #(dark grey light) (clamp i)))
        "},
    }

    Assignments "assignments" Proved {
        explanation: "Every assignment to a variable keeps the bounds.",
        example: indoc! {r"
            #lang racket
            (provide set-level! level-name)
            (define level 0)
            (define (set-level! n)
              (when (and (exact-integer? n) (<= 0 n 2)) (set! level n)))
            (define (level-name)
              (vector-ref #(low middle high) level))
        "},
    }

    Elements "elements" Proved {
        explanation: "Everything that a list, a vector or a table was given gives the bounds.",
        example: indoc! {r"
            #lang racket
            (provide gather)
            (define (gather v indices)
              (and (andmap (λ (i) (< -1 i (vector-length v))) indices)
                   (for/list ([i (in-list indices)])
                     (vector-ref v i))))
        "},
    }

    StructInvariant "struct-invariant" Proved {
        explanation: "Every construction of a struct relates its fields.",
        example: indoc! {r"
            #lang racket
            (provide make-ring peek)
            (struct ring (slots head))
            (define (make-ring) (ring (make-vector 8) 0))
            (define (peek r)
              (vector-ref (ring-slots r) (ring-head r)))
        "},
    }

    Callers "callers" Proved {
        explanation: "Every call of the enclosing function gives the bounds.",
        example: indoc! {r"
            #lang racket
            (define (at v i)
              (vector-ref v i))
            (at (vector 1 2) 1)
        "},
    }

    Product "product" Proved {
        explanation: "The proof multiplies or divides by a variable.",
        example: indoc! {r"
            #lang typed/racket
            (provide make-grid)
            (: make-grid (-> Natural Natural (Vectorof Integer)))
            (define (make-grid rows columns)
              (define grid : (Vectorof Integer) (make-vector (* rows columns) 0))
              (for* ([y (in-range rows)] [x (in-range columns)])
                (vector-set! grid (+ (* y columns) x) 1))
              grid)
        "},
    }

    Bits "bits" Proved {
        explanation: "The proof reasons about bitwise operations.",
        example: indoc! {r#"
            #lang racket
            (provide hex-digit)
            (define (hex-digit n)
              (string-ref "0123456789abcdef" (bitwise-and n 15)))
        "#},
    }

    Declared "declared" Proved {
        explanation: "The proof rests on a declaration, which its calls must meet.",
        example: indoc! {r"
            #lang racket
            (provide at)
            ;; fencepost: requires (< -1 i (vector-length v))
            (define (at v i)
              (vector-ref v i))
        "},
    }

    Precondition "precondition" NeedsAnnotation {
        explanation: "The enclosing function's callers must meet a condition.",
        example: indoc! {r"
            #lang racket
            (provide at)
            (define (at v i)
              (vector-ref v i))
        "},
        cure: "Test the row's annotation at the function's entry, or declare it. `fencepost fix` writes either.",
        cured: indoc! {r#"
            #lang racket
            (provide at)
            (define (at v i)
              (unless (< -1 i (vector-length v)) (error 'at "bad index"))
              (vector-ref v i))
        "#},
    }

    OutOfBounds "out-of-bounds" Refuted {
        explanation: "The index is out of bounds whenever it is reached, or on some turn of its loop.",
        example: indoc! {r"
            #lang racket
            (provide last-of)
            (define (last-of v)
              (vector-ref v (vector-length v)))
        "},
        cure: "Correct the index, or the end of its loop. The row gives values with which it fails.",
        cured: indoc! {r"
            #lang racket
            (provide last-of)
            (define (last-of v)
              (and (> (vector-length v) 0)
                   (vector-ref v (- (vector-length v) 1))))
        "},
    }

    Violated "violated" Refuted {
        explanation: "A precondition, a claim about a result or the presence of a key is false whenever it is reached.",
        example: indoc! {r"
            #lang racket
            ;; fencepost: requires (< -1 i (vector-length v))
            (define (at v i) (vector-ref v i))
            (at (vector 1 2) 2)
        "},
        cure: "Correct the call or the result, or else the claim that it breaks.",
        cured: indoc! {r"
            #lang racket
            ;; fencepost: requires (< -1 i (vector-length v))
            (define (at v i) (vector-ref v i))
            (at (vector 1 2) 1)
        "},
    }

    Unrelated "unrelated" BeyondScope {
        explanation: "Nothing known relates the index to the container's length.",
        example: indoc! {r"
            #lang racket
            (provide place-of)
            (define (place-of offset)
              (vector-ref #(first second third) (abs offset)))
        "},
        cure: "Compare the index with the container's length before the access.",
        cured: indoc! {r"
            #lang racket
            (provide place-of)
            (define (place-of offset)
              (define i (abs offset))
              (and (<= 0 i 2) (vector-ref #(first second third) i)))
        "},
    }

    NoInvariant "no-invariant" BeyondScope {
        explanation: "No invariant was found that bounds a loop's variable.",
        example: indoc! {r"
            #lang racket
            (provide find-zero)
            (define (find-zero v)
              (let loop ([i 0])
                (if (zero? (vector-ref v i)) i (loop (+ i 1)))))
        "},
        cure: "End the loop at the container's length, and not only at a sentinel.",
        cured: indoc! {r"
            #lang racket
            (provide find-zero)
            (define (find-zero v)
              (let loop ([i 0])
                (and (< i (vector-length v))
                     (if (zero? (vector-ref v i)) i (loop (+ i 1))))))
        "},
    }

    NotInteger "inexact" BeyondScope {
        explanation: "The index comes from floating-point or fractional arithmetic.",
        example: indoc! {r"
            #lang racket
            (provide shade)
            (define (shade degrees)
              (vector-ref #(dark grey light) (inexact->exact (floor (* 0.01 degrees)))))
        "},
        cure: "Clamp or test the index after it has become an exact integer.",
        cured: indoc! {r"
            #lang racket
            (provide shade)
            (define (shade degrees)
              (define i (inexact->exact (floor (* 0.01 degrees))))
              (and (<= 0 i 2) (vector-ref #(dark grey light) i)))
        "},
    }

    Wraparound "wraparound" BeyondScope {
        explanation: "An unchecked fixnum operation may overflow.",
        example: indoc! {r"
            #lang racket
            (require racket/fixnum)
            (provide next)
            (define (next v i)
              (define j (fx+/wraparound i 1))
              (and (>= i 0) (< j (vector-length v))
                   (vector-ref v j)))
        "},
        cure: "Use checked arithmetic, or bound the operands first.",
        cured: indoc! {r"
            #lang racket
            (require racket/fixnum)
            (provide next)
            (define (next v i)
              (define j (fx+ i 1))
              (and (>= i 0) (< j (vector-length v))
                   (vector-ref v j)))
        "},
    }

    Bitwise "bitwise" BeyondScope {
        explanation: "The index comes from bitwise operations that do not bound it.",
        example: indoc! {r"
            #lang racket
            (provide bucket)
            (define (bucket table a b)
              (vector-ref table (bitwise-xor a b)))
        "},
        cure: "Mask the index with a value below the length, or take it `modulo` the length.",
        cured: indoc! {r"
            #lang racket
            (provide bucket)
            (define (bucket table a b)
              (vector-ref table (modulo (bitwise-xor a b) (vector-length table))))
        "},
    }

    Nonlinear "nonlinear" BeyondScope {
        explanation: "The index or the length multiplies or divides variables.",
        example: indoc! {r"
            #lang racket
            (provide scatter!)
            (define (scatter! v n)
              (for ([i (in-range n)])
                (vector-set! v (quotient (* n n) (+ i 1)) 1)))
        "},
        cure: "Name the index, and compare it with the length.",
        cured: indoc! {r"
            #lang racket
            (provide scatter!)
            (define (scatter! v n)
              (for ([i (in-range n)])
                (define k (quotient (* n n) (+ i 1)))
                (when (< -1 k (vector-length v))
                  (vector-set! v k 1))))
        "},
    }

    StructField "struct-field" BeyondScope {
        explanation: "The index or the container is a field of a struct with no invariant.",
        example: indoc! {r#"
            #lang racket
            (provide quarter)
            (struct cursor (offset))
            (define (quarter c text)
              (string-ref "1234" (quotient (* 4 (cursor-offset c)) (string-length text))))
        "#},
        cure: "Export a function that checks the fields in place of the constructor, or test them at the access.",
        cured: indoc! {r#"
            #lang racket
            (provide quarter)
            (struct cursor (offset))
            (define (quarter c text)
              (define i (quotient (* 4 (cursor-offset c)) (string-length text)))
              (and (<= 0 i 3) (string-ref "1234" i)))
        "#},
    }

    UnknownFunction "unknown-function" BeyondScope {
        explanation: "The index or the container is the result of a function that says nothing of it.",
        example: indoc! {r"
            #lang racket
            (provide pick)
            (define (pick v choose)
              (vector-ref v (choose)))
        "},
        cure: "Name the result and test it, or give the function a refinement type or a contract.",
        cured: indoc! {r"
            #lang racket
            (provide pick)
            (define (pick v choose)
              (define i (choose))
              (and (< -1 i (vector-length v)) (vector-ref v i)))
        "},
    }

    StoredValue "stored-value" BeyondScope {
        explanation: "The index or the container was read from a vector, list, box or table.",
        example: indoc! {r"
            #lang racket
            (provide selected)
            (define (selected v selection)
              (vector-ref v (unbox selection)))
        "},
        cure: "Read the value once into a variable, and test that.",
        cured: indoc! {r"
            #lang racket
            (provide selected)
            (define (selected v selection)
              (define i (unbox selection))
              (and (< -1 i (vector-length v)) (vector-ref v i)))
        "},
    }

    MutableField "mutable-field" BeyondScope {
        explanation: "The index or the container is read from a mutable field.",
        example: indoc! {r"
            #lang racket
            (provide scan)
            (struct tape (cells [head #:mutable]))
            (define (scan t)
              (and (< -1 (tape-head t) (vector-length (tape-cells t)))
                   (vector-ref (tape-cells t) (tape-head t))))
        "},
        cure: "Read the field once into a variable, and test and use that. Another thread may change it between two reads.",
        cured: indoc! {r"
            #lang racket
            (provide scan)
            (struct tape (cells [head #:mutable]))
            (define (scan t)
              (define head (tape-head t))
              (and (< -1 head (vector-length (tape-cells t)))
                   (vector-ref (tape-cells t) head)))
        "},
    }

    MutableVariable "mutable-variable" BeyondScope {
        explanation: "The index or the container is read from an assigned variable.",
        example: indoc! {r"
            #lang racket
            (provide set-level! level-name)
            (define level 0)
            (define (set-level! n) (set! level n))
            (define (level-name)
              (vector-ref #(low middle high) level))
        "},
        cure: "Test the value at each assignment, or copy the variable and test the copy.",
        cured: indoc! {r"
            #lang racket
            (provide set-level! level-name)
            (define level 0)
            (define (set-level! n) (set! level n))
            (define (level-name)
              (define now level)
              (and (<= 0 now 2) (vector-ref #(low middle high) now)))
        "},
    }

    BrokenByCaller "broken-by-caller" BeyondScope {
        explanation: "A call in the program breaks the condition that would prove it.",
        example: indoc! {r"
            #lang racket
            (provide left right)
            (define (at v i)
              (vector-ref v i))
            (define (left) (at (vector 1 2) 0))
            (define (right) (at (vector 1 2) 2))
        "},
        cure: "Look at the call that the row names: it is probably a bug.",
        cured: indoc! {r"
            #lang racket
            (provide left right)
            (define (at v i)
              (vector-ref v i))
            (define (left) (at (vector 1 2) 0))
            (define (right) (at (vector 1 2) 1))
        "},
    }

    WrongArguments "wrong-arguments" BeyondScope {
        explanation: "The arguments are not a container of the right kind and an exact integer.",
        example: indoc! {r#"
            #lang racket
            (provide initial)
            (define (initial)
              (vector-ref "abc" 0))
        "#},
        cure: "Use the operation for that kind of container, with an exact integer.",
        cured: indoc! {r#"
            #lang racket
            (provide initial)
            (define (initial)
              (string-ref "abc" 0))
        "#},
    }

    MacroArgument "macro-argument" BeyondScope {
        explanation: "The access is in a template, and depends on arguments of uses that are not seen.",
        example: indoc! {r"
            #lang racket
            (provide next)
            (define-syntax-rule (next v i)
              (vector-ref v (+ i 1)))
        "},
        cure: "Bind the arguments in the template and test them there, or make the macro a function.",
        cured: indoc! {r"
            #lang racket
            (provide next)
            (define-syntax-rule (next vector index)
              (let ([v vector] [i (+ index 1)])
                (and (< -1 i (vector-length v)) (vector-ref v i))))
        "},
    }

    PassedAsValue "passed-as-value" BeyondScope {
        explanation: "The primitive is handed to code that may call it with anything.",
        example: indoc! {r"
            #lang racket
            (provide gather)
            (define (gather vectors indices)
              (map vector-ref vectors indices))
        "},
        cure: "Pass a function that tests the index.",
        cured: indoc! {r"
            #lang racket
            (provide gather)
            (define (gather vectors indices)
              (map (λ (v i) (and (< -1 i (vector-length v)) (vector-ref v i))) vectors indices))
        "},
    }

    Budget "budget" BeyondScope {
        explanation: "A limit on expansion or solver steps was reached.",
        example: indoc! {r"
            #lang racket
            (provide head)
            (define-syntax-rule (forever e) (forever (begin e)))
            (define (head v)
              (forever (vector-ref v 0)))
        "},
        cure: "Move the access into a small function that tests its index.",
        cured: indoc! {r"
            #lang racket
            (provide head spin)
            (define-syntax-rule (forever e) (forever (begin e)))
            (define (head v)
              (and (> (vector-length v) 0) (vector-ref v 0)))
            (define (spin v) (forever (head v)))
        "},
    }

    InternalError "internal-error" BeyondScope {
        explanation: "A fault in fencepost stopped it from checking the enclosing definition.",
        cure: "Report it as a bug in fencepost, with the definition.",
    }

    MissingImport "missing-import" BeyondScope {
        explanation: "The access is inside a form from an import that was not found.",
        example: indoc! {r"
            #lang racket
            (require acme/logging)
            (provide head)
            (define (head v)
              (with-logging (vector-ref v 0)))
        "},
        cure: "Name the folder that holds the collection with `--library-path`, or move the access and its test into a function outside the form.",
        cured: indoc! {r"
            #lang racket
            (require acme/logging)
            (provide head logged-head)
            (define (head v)
              (and (> (vector-length v) 0) (vector-ref v 0)))
            (define (logged-head v) (with-logging (head v)))
        "},
    }

    UnknownMacro "unknown-macro" BeyondScope {
        explanation: "A macro that cannot be expanded holds the access, or was handed a name in it.",
        example: indoc! {r"
            #lang racket
            (provide head)
            (define-syntax (traced stx)
              (local-expand (cadr (syntax->list stx)) 'expression '()))
            (define (head v)
              (traced (vector-ref v 0)))
        "},
        cure: "Move the access and its test into a function outside the macro's use. `fencepost expand` shows what was not expanded.",
        cured: indoc! {r"
            #lang racket
            (provide head traced-head)
            (define-syntax (traced stx)
              (local-expand (cadr (syntax->list stx)) 'expression '()))
            (define (head v)
              (and (> (vector-length v) 0) (vector-ref v 0)))
            (define (traced-head v) (traced (head v)))
        "},
    }
}
