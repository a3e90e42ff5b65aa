//! Files as editors and other systems save them give the clean file's rows, or name the cause.

use super::sandbox::{Outcome, Sandbox, UNGUARDED};

const CLEAN: &str = r#"#lang racket/base
(provide at sure größe)
(define (at v i) ; Café
  (vector-ref v i))
(define (größe)
  (string-ref "naïve" 4))
;; fencepost: requires (< -1 i (vector-length v))
(define (sure v i)
  (vector-ref v i))
"#;

fn check(bytes: impl AsRef<[u8]>) -> Outcome {
    let sandbox = Sandbox::with(&[]);
    std::fs::write(sandbox.path("m.rkt"), bytes).unwrap();
    sandbox.run("check --format csv m.rkt")
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn encodings_and_line_ends_do_not_change_the_rows() {
    let clean = check(CLEAN).exits(0);
    assert_eq!(clean.column("reason"), ["precondition", "construction", "declared"]);
    let (marked, crlf) = (format!("\u{feff}{CLEAN}"), CLEAN.replace('\n', "\r\n"));
    let variants = [
        ("a byte-order mark", marked.clone().into()),
        ("CRLF", crlf.clone().into()),
        ("some CRLF", CLEAN.replacen('\n', "\r\n", 3).into()),
        ("tabs", CLEAN.replace("  ", "\t\t").into()),
        ("no last newline", CLEAN.trim_end().into()),
        ("big-endian UTF-16", utf16(&marked, u16::to_be_bytes)),
        ("little-endian UTF-16 with CRLF", utf16(&format!("\u{feff}{crlf}"), u16::to_le_bytes)),
    ];
    for (name, bytes) in variants {
        assert_eq!(check(bytes).exits(0).stdout, clean.stdout, "with {name}");
    }
    let latin1 = check(CLEAN.chars().map(|char| char as u8).collect::<Vec<_>>()).exits(0);
    for column in ["line", "column", "verdict", "reason"] {
        assert_eq!(latin1.column(column), clean.column(column));
    }
}

#[test]
fn carriage_returns_end_lines_but_not_comments() {
    assert_eq!(check(UNGUARDED.replace('\n', "\r")).exits(0).stdout, check(UNGUARDED).stdout);
    check(CLEAN.replace('\n', "\r")).exits(2).says("m.rkt:3:18: lines end in CR alone");
    let headed = format!("; A title\n{UNGUARDED}").replace('\n', "\r");
    check(headed).exits(2).says("m.rkt:1:1: lines end in CR alone");
}

#[test]
fn an_encoding_that_is_not_read_is_named() {
    check(utf16(CLEAN, u16::to_le_bytes)).exits(2).says("UTF-16 with no byte-order mark");
    check(utf16(CLEAN, u16::to_be_bytes)).exits(2).says("UTF-16 with no byte-order mark");
    let utf32 = ['\u{feff}'].into_iter().chain(CLEAN.chars()).map(u32::from);
    check(utf32.flat_map(u32::to_le_bytes).collect::<Vec<_>>()).exits(2).says("UTF-32");
}

#[test]
#[cfg(unix)]
fn each_file_has_its_rows_once_however_it_is_reached() {
    let file = "my code/größe 表.rkt";
    let sandbox = Sandbox::with(&[
        (file, UNGUARDED),
        ("my code/user.rkt", "#lang racket/base\n(require \"größe 表.rkt\")"),
        ("my code/compiled/copy.rkt", UNGUARDED),
        ("my code/.backup/copy.rkt", UNGUARDED),
    ]);
    std::os::unix::fs::symlink("..", sandbox.path("my code/loop")).unwrap();
    std::os::unix::fs::symlink("größe 表.rkt", sandbox.path("my code/link.rkt")).unwrap();
    let mut command = sandbox.fencepost("check --format csv");
    let outcome = Outcome::of(command.args(["my code", "my code", file, "."])).exits(0);
    assert_eq!(outcome.column("file"), [file]);
    assert!(!outcome.stderr.contains("not found"), "{}", outcome.stderr);
}
