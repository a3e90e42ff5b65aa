//! Diagnostics as one document is typed.

use crate::client::Editor;
use crate::{BUG, CLEAN, UNGUARDED};
use serde_json::json;

#[test]
fn marks_follow_the_buffer_and_not_the_disk() {
    let mut editor = Editor::with(&[("a b é.rkt", BUG)]);
    assert_eq!(editor.open("a b é.rkt"), ["1:1-11 out-of-bounds"]);
    assert_eq!(editor.mark("a b é.rkt", 0)["severity"], 1);
    assert_eq!(editor.change("a b é.rkt", &BUG.replace(" 1)\n", " 0)\n")), CLEAN);
    assert_eq!(editor.change("a b é.rkt", UNGUARDED), ["3:3-13 precondition"]);
    assert!(editor.mark("a b é.rkt", 0)["message"].as_str().unwrap().contains("proved if"));
    editor.did("Close", "a b é.rkt");
    assert_eq!(editor.next_marks("a b é.rkt"), CLEAN);
}

#[test]
fn a_buffer_need_not_be_a_file() {
    let mut editor = Editor::with(&[]);
    for name in ["new.rkt", "absent/new.rkt", "untitled:Untitled-1"] {
        assert_eq!(editor.open_text(name, UNGUARDED), ["3:3-13 precondition"], "{name}");
        assert!(!editor.hover(name, 3, 4).is_null(), "{name}");
        assert!(!editor.actions(name, 3, json!(null)).is_empty(), "{name}");
    }
}

#[test]
fn positions_count_utf16_with_any_line_ending() {
    let mut editor = Editor::with(&[("a.rkt", "")]);
    assert_eq!(editor.open("a.rkt"), CLEAN);
    for ending in ["\n", "\r\n", "\r"] {
        let text = format!("#lang racket/base{ending}\"𝛌é\" (vector-ref (vector 1) 1){ending}");
        assert_eq!(editor.change("a.rkt", &text), ["1:7-17 out-of-bounds"], "{ending:?}");
    }
    let at = |character| json!({ "line": 1, "character": character });
    editor.send_change("a.rkt", json!({ "range": { "start": at(1), "end": at(3) }, "text": "" }));
    assert_eq!(editor.next_marks("a.rkt"), ["1:5-15 out-of-bounds"]);
    let marked = "\u{feff}#lang racket/base (vector-ref (vector 1) 1)";
    assert_eq!(editor.change("a.rkt", marked), ["0:20-30 out-of-bounds"]);
}

#[test]
fn an_open_bracket_keeps_the_other_marks_and_claims_no_proof() {
    let text = format!("{BUG}(vector-ref (vector 1) 0)\n(vector-ref (vector) 0)\n");
    let mut editor = Editor::with(&[("a.rkt", &text)]);
    assert_eq!(editor.open("a.rkt"), ["1:1-11 out-of-bounds", "3:1-11 out-of-bounds"]);
    assert!(!editor.hover("a.rkt", 2, 2).is_null());
    let half_typed = text.replace("(vector-ref (vector) 0)", "(when\n(vector-ref (vector) 0)");
    assert_eq!(
        editor.change("a.rkt", &half_typed),
        ["1:1-11 out-of-bounds", "4:1-11 out-of-bounds", "3:0-5 message"]
    );
    assert!(editor.hover("a.rkt", 2, 2).is_null());
    assert_eq!(editor.change("a.rkt", BUG), ["1:1-11 out-of-bounds"]);
}

#[test]
fn every_prefix_of_a_module_is_survived() {
    let text = "#lang racket/base\n(require racket/match)\n#| 𝛌 |#\n\
                (define-syntax-rule (ref v i) (vector-ref v i))\n\
                (define (f v) (match \"é\\n\" [#\\a (for ([i 3]) (ref v i))] [_ '#(1)]))\n\
                (ref (vector) 0)";
    let mut editor = Editor::with(&[("a.rkt", "")]);
    editor.open("a.rkt");
    for (end, _) in text.char_indices() {
        editor.change("a.rkt", &text[..end]);
        let marks = json!(editor.marks).to_string();
        assert!(!marks.contains("fault in fencepost"), "{}: {marks}", &text[..end]);
    }
    assert!(editor.change("a.rkt", text).contains(&"5:1-4 out-of-bounds".to_owned()));
}

#[test]
fn allow_comments_are_read_from_the_buffer() {
    let mut editor = Editor::with(&[("a.rkt", UNGUARDED)]);
    editor.open("a.rkt");
    let allowed = UNGUARDED.replace("i))", "i)) ; fencepost: allow (callers test it)");
    assert_eq!(editor.change("a.rkt", &allowed), CLEAN);
    let unused = allowed.replace("(vector-ref v i)", "(list v i)");
    assert_eq!(editor.change("a.rkt", &unused).len(), 1);
    assert!(editor.mark("a.rkt", 0)["message"].as_str().unwrap().contains("unused"));
}
