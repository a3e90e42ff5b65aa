//! What the reader makes of each kind of input. `scripts/reader-oracle.rkt` checks it against Racket.

use super::*;
use crate::program::Number;
use crate::syntax::Datum;
use proptest::prelude::*;

fn shown(text: &str) -> String {
    let contents = read(text, FileId(0)).unwrap();
    let language = contents.language.map(|language| format!("<{language}>"));
    language
        .into_iter()
        .chain(contents.body.iter().map(Syntax::to_string))
        .collect::<Vec<_>>()
        .join(" ")
}

#[track_caller]
fn assert_reads(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(shown(text), *expected, "reading {text}");
    }
}

fn source(bytes: &[u8]) -> (SourceFile, Result<Contents, ReadError>) {
    let read = read_file(bytes, FileId(0), Path::new("x.rkt"), &Resolver::new(&[], &[], false));
    (SourceFile::new("x.rkt".into(), read.text, true), read.contents)
}

fn complaint(text: impl AsRef<[u8]>) -> String {
    let (file, contents) = source(text.as_ref());
    let Diagnostic { position, severity, message, .. } = contents.unwrap_err().to_diagnostic(&file);
    let place = position.map_or(String::new(), |at| format!(" {}:{}", at.line, at.column));
    format!("{severity:?}{place} {message}")
}

#[test]
fn numbers() {
    assert_reads(&[
        ("#x-1F #o100 #b101 #e1.2e2 #e#x10 #x#i10 +5 6/3", "-31 64 5 120 16 16.0 5 2"),
        (
            "1. .5 1e2 1#.# 1/2e2 #x1.8 -0.0 -inf.0 1e999",
            "1.0 0.5 100.0 10.0 50.0 1.5 -0.0 -inf inf",
        ),
        ("1+0i 2@0 0@1.5 -9223372036854775808", "1 2 0 -9223372036854775808"),
        ("1+ - ... 1/2x 1e +inf 1.2.3", "1+ - ... 1/2x 1e +inf 1.2.3"),
    ]);
    for (text, expected) in [
        ("1/3", Number::Fraction),
        ("#e1e-999999999", Number::Fraction),
        ("+i", Number::Complex),
        ("1+0.0i", Number::Complex),
        (
            "9223372036854775808",
            Number::Big { negative: false, unsigned: (1_u64 << 63).try_into().ok() },
        ),
        ("#e-1e999999999", Number::Big { negative: true, unsigned: None }),
    ] {
        let body = read(text, FileId(0)).unwrap().body;
        assert!(matches!(body[0].datum(), Datum::Number(number) if *number == expected), "{text}");
    }
    assert_eq!(complaint("#e1/3e999999999"), "Error 1:1 too many digits in `#e1/3e999999999`");
    assert_eq!(complaint("(1/0)"), "Error 1:2 division by zero in `1/0`");
}

#[test]
fn symbols_strings_and_characters() {
    assert_reads(&[
        (r"|pos| p\os |1| #%app #:|k|", "pos pos 1 #%app #:k"),
        (r"#ci(Let |X| #cs Y) Z #ciABC", "(let X Y) Z abc"),
        ("\"\\101\\x42\\uD83D\\uDE00\\\nC\" #\"\\377a\"", r#""AB😀C" #"\xffa""#),
        (r#"(#\( #\a1 #\SPACE #\101 #\u3bb #\" #\;)"#, r#"(#\( #\a 1 #\  #\A #\λ #\" #\;)"#),
        ("#<<END\nELSE (\nEND )\nEND\nx", r#""ELSE (\nEND )" x"#),
        (r#"#rx"\\(" #px#"a" #true"#, r#"#rx"\\(" #px#"a" #t"#),
    ]);
}

#[test]
fn compounds_and_comments() {
    assert_reads(&[
        ("(a . b) (a . (b)) (a . < . b c) [x]", "(a . b) (a b) (< a b c) [x]"),
        (
            "'a `(,b ,@c) #'d",
            "(quote a) (quasiquote ((unquote b) (unquote-splicing c))) (syntax d)",
        ),
        ("#3(1) #2() #&x #s(p 1) #hasheq((a . 1))", "#(1 1 1) #(0 0) #&x #s(p 1) #hash((a . 1))"),
        ("#fl(1.0) #0=(a #0#) #{x : T}", "#fl(1.0) (a #0#) #{x : T}"),
        ("(#; #; a b c ' #;d e #| #| ) |# |# f)\n; g\rh", "(c (quote e) f)"),
    ]);
}

#[test]
fn headers() {
    assert_reads(&[
        ("#!/bin/sh\n#| x |#\n#lang racket/base\n1", "<racket/base> 1"),
        ("#reader scribble/reader\n#lang racket @f{x}", "<racket> (f \"x\")"),
        ("#!r6rs 1", "<r6rs> 1"),
        ("#lang r5rs\nABC", "<r5rs> abc"),
        ("#lang s-exp \"mine.rkt\" 1", "<\"mine.rkt\"> 1"),
        ("(module m '#%kernel (#%module-begin 1 2))", "<(quote #%kernel)> 1 2"),
        ("(module m racket) 1", "(module m racket) 1"),
        ("#reader scribble/reader (module m racket @f{x})", "<racket> (f \"x\")"),
        (
            "#lang typed/racket #{e :: T} #{f @ A B} #(x)",
            "<typed/racket> (ann e T) (inst f A B) #(x)",
        ),
        (
            r#"#reader(lib "htdp-advanced-reader.ss" "lang")((read-case-sensitive #f) (teachpacks (t))) X 2.0"#,
            "<lang/htdp-advanced> (require t) x 2",
        ),
    ]);
    let body = read("#lang typed/racket #{x : T}", FileId(0)).unwrap().body;
    assert!(body[0].is_spelled("x") && body[0].annotation().unwrap().is_spelled("T"));
}

#[test]
fn at_expressions() {
    for (text, expected) in [
        ("@f[1]{a (b @g{c} {d}}", r#"(f 1 "a (b " (g "c") " {d}")"#),
        ("@f{\n  a\n   b\n}", r#"(f "a" "\n" " " "b")"#),
        ("@f{a@|x|b@\"c\"@;{no}d}", r#"(f "a" x "bcd")"#),
        ("@f|<{@a} |<@b}>|", r#"(f "@a} " b)"#),
        ("@'f{x} a@b @(g 1) @; gone", r#"(quote (f "x")) a@b (g 1)"#),
    ] {
        assert_eq!(shown(&format!("#lang at-exp racket\n{text}")), format!("<racket> {expected}"));
    }
}

#[test]
fn mistakes_are_placed() {
    for (text, expected) in [
        ("(a\n  (b)", "Error 1:1 this `(` is never closed: expected `)`"),
        ("(a\r\n [λ)", "Error 2:4 expected `]` to close the `[` on line 2, but found `)`"),
        ("(a))", "Error 1:4 this `)` closes nothing"),
        ("(a \"b)", "Error 1:4 this string is never closed"),
        ("(a #;)", "Error 1:4 expected a datum after this"),
        ("(a . b c)", "Error 1:4 misplaced `.`"),
        ("\"a\\q\"", "Error 1:3 bad escape in a string"),
        ("#1(a b)", "Error 1:1 this vector has more elements than its length of 1"),
        ("#999(#999(0))", "Error 1:1 this file's vectors repeat more than 262144 elements"),
        ("#lang at-exp racket @f{", "Error 1:23 this `{` is never closed: expected `}`"),
    ] {
        assert_eq!(complaint(text), expected);
    }
}

#[test]
fn other_languages_and_formats_are_skipped() {
    let expected = "Skipped 1:7 `#lang scribble/manual` is not known to read S-expressions";
    assert_eq!(complaint("#lang scribble/manual\n:-)"), expected);
    assert_eq!(complaint(b"\x7fELF\0\0\xff("), "Skipped this is a binary file");
    assert!(complaint(r#"#reader(lib"read.ss""wxme")WXME0108 ## "#).contains("editor format"));
    assert!(complaint("#reader mine (").starts_with("Skipped 1:1"));
}

#[test]
fn line_endings_stay_in_strings_but_not_in_places() {
    let (file, contents) = source(b"\xEF\xBB\xBF\"a\r\nb\"\r\n\r x");
    let body = contents.unwrap().body;
    assert_eq!(body[0].to_string(), r#""a\r\nb""#);
    assert_eq!(file.position(body[1].span().start), crate::Position { line: 4, column: 2 });
}

#[test]
fn encodings() {
    let first = |bytes: &[u8]| source(bytes).1.unwrap().body[0].to_string();
    assert_eq!(first(b"\"\xE2\x82x\xE9\""), "\"\u{FFFD}\u{FFFD}x\u{FFFD}\"");
    assert_eq!(first(b"\xFF\xFE\xBB\x03"), "λ");
    assert_eq!(first(b"\xFE\xFF\x03\xBB"), "λ");
}

#[test]
fn limits_are_errors_and_not_overflows() {
    let nested = |depth| format!("{}x{}", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(
        usize::from(read(&nested(MAX_NESTING), FileId(0)).unwrap().body[0].depth()),
        MAX_NESTING
    );
    for opener in ["(", "'", "#&", "#ci", "#reader ", "@f{", "@f[", "@", "@'"] {
        let text = format!("#lang at-exp racket {}x", opener.repeat(50_000));
        assert!(complaint(text).ends_with("nested more than 1000 levels deep"), "{opener}");
    }
    assert_eq!(shown(&format!("{}{}y", "#;".repeat(50_000), "x ".repeat(50_000))), "y");
    assert_eq!(complaint(vec![b' '; MAX_FILE_BYTES + 1]), "Error the file is larger than 8 MiB");
}

/// Every span and error must be a place in the text, and tree-sitter must accept what `mask` does.
fn assert_well_placed(bytes: &[u8]) {
    let (file, contents) = source(bytes);
    let is_place = |offset: u32| file.text.is_char_boundary(offset as usize);
    let mut pending = match contents {
        Ok(contents) => contents.body,
        Err(error) => {
            assert!(error.offset.is_none_or(is_place) && !error.message.contains("tree-sitter"));
            return;
        }
    };
    while let Some(syntax) = pending.pop() {
        assert!(is_place(syntax.span().start) && is_place(syntax.span().end));
        pending.extend(syntax.children());
    }
}

/// All that is known of a datum.
fn particulars(syntax: &Syntax) -> String {
    let parts: Vec<_> = syntax.children().chain(syntax.annotation()).collect();
    let parts: Vec<_> = parts.iter().map(particulars).collect();
    let kind = std::mem::discriminant(syntax.datum());
    format!("{syntax} {kind:?} {:?} {:?} [{}]", syntax.span(), syntax.shape(), parts.join(", "))
}

/// Whatever the direct reader reads, the general one must read alike. Tells whether it did read it.
fn readers_agree(text: &str, dialect: Dialect) -> bool {
    let decoded = || Source::decode(text.as_bytes(), FileId(0)).ok();
    let Some((first, second)) = decoded().zip(decoded()) else { return false };
    let Some(direct) = direct::read(Reader { source: &first, dialect, depth: 0 }, 0) else {
        return false;
    };
    let general = Reader { source: &second, dialect, depth: 0 }.read_rest_generally(0).unwrap();
    let all = |data: &[Syntax]| data.iter().map(particulars).collect::<Vec<_>>();
    assert_eq!(all(&direct), all(&general), "reading {text:?}");
    true
}

#[test]
fn the_direct_reader_reads_the_test_programs_as_the_general_one_does() {
    let files = crate::discover(&[Path::new(env!("CARGO_MANIFEST_DIR")).join("tests")]).files;
    assert!(!files.is_empty());
    for file in files {
        let text = std::fs::read_to_string(&file.path).unwrap().replacen("#lang", ";", 1);
        let dialect = Dialect { type_annotations: true, ..Dialect::default() };
        assert!(readers_agree(&text, dialect), "{} was not read directly", file.path.display());
    }
}

const FRAGMENTS: &str = "( ) ( ) [ ] { } \" # #; #| |# | \\ ' ` , @ @ . ; #\\ #<< #ci #0= #0# #3 #s #fl \
    #t #f #% #' \t #hash #rx #& #: #e #x #! #reader 1 0 / e + - i u a λ : \n \r \0 \u{2028} inf.0";

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        ..ProptestConfig::with_cases(4000)
    })]

    #[test]
    fn no_bytes_panic(bytes in prop::collection::vec(any::<u8>(), 0..40)) {
        assert_well_placed(&bytes);
    }

    #[test]
    fn the_two_readers_agree_on_runs_of_tokens(
        (at_expressions, type_annotations, fold_case) in any::<(bool, bool, bool)>(),
        fragments in prop::collection::vec(
            prop::sample::select(FRAGMENTS.split(' ').chain([" "; 12]).collect::<Vec<_>>()),
            0..8,
        ),
    ) {
        let dialect = Dialect { at_expressions, type_annotations, fold_case, ..Dialect::default() };
        readers_agree(&fragments.concat(), dialect);
        readers_agree(&format!("(A {} b)", fragments.concat()), dialect);
    }

    #[test]
    fn no_run_of_tokens_panics(
        header in prop::sample::select(vec!["", "#lang at-exp typed/racket\n"]),
        fragments in prop::collection::vec(
            prop::sample::select(FRAGMENTS.split(' ').chain([" "; 6]).collect::<Vec<_>>()),
            0..10,
        ),
    ) {
        assert_well_placed(format!("{header}{}", fragments.concat()).as_bytes());
        assert_well_placed(format!("{header}({})", fragments.concat()).as_bytes());
    }
}
