//! Hovers and code actions.

use crate::client::Editor;
use crate::{CLEAN, UNGUARDED};
use serde_json::{Value, json};

const GUARDED: &str = "#lang racket/base\n(provide at)\n(define (at v i)\n  \
                       (and (vector? v) (exact-integer? i) (< -1 i (vector-length v))\n       \
                       (vector-ref v i)))\n";

fn text_of(hover: &Value) -> &str {
    hover["contents"]["value"].as_str().unwrap()
}

/// For edits that are in order, in a text with one UTF-16 unit to a byte.
fn edited(text: &str, edits: &Value) -> String {
    let offset = |position: &Value| {
        let above = text.split_inclusive('\n').take(position["line"].as_u64().unwrap() as usize);
        above.map(str::len).sum::<usize>() + position["character"].as_u64().unwrap() as usize
    };
    let mut result = text.to_owned();
    for edit in edits.as_array().unwrap().iter().rev() {
        let range = offset(&edit["range"]["start"])..offset(&edit["range"]["end"]);
        result.replace_range(range, edit["newText"].as_str().unwrap());
    }
    result
}

#[test]
fn a_hover_explains_the_text_that_was_last_sent() {
    let mut editor = Editor::with(&[("a.rkt", UNGUARDED)]);
    editor.open("a.rkt");
    let hover = editor.hover("a.rkt", 3, 2);
    assert_eq!(hover["contents"]["kind"], "plaintext");
    assert!(text_of(&hover).contains("upper bound (< i (vector-length v)) is missing"), "{hover}");
    assert!(editor.hover("a.rkt", 3, 14).is_null());

    editor.send_change("a.rkt", json!({ "text": GUARDED }));
    let hover = editor.hover("a.rkt", 4, 10);
    assert!(text_of(&hover).starts_with("proved [guard]"), "{hover}");
    assert!(text_of(&hover).contains("line 4: (< i (vector-length v)), by a test"), "{hover}");
}

#[test]
fn names_stay_inside_the_fence_of_a_markdown_hover() {
    let markdown = json!({ "textDocument": { "hover": { "contentFormat": ["markdown"] } } });
    let text = UNGUARDED.replace("at", "|\n```\n<b>[x](y)\u{1b}|");
    let mut editor = Editor::able_to(markdown, &[("a.rkt", &text)]);
    editor.open("a.rkt");
    let hover = editor.hover("a.rkt", 7, 4);
    let parts: Vec<&str> = text_of(&hover).split("\n````").collect();
    assert_eq!(parts.iter().map(|it| it.contains("<b>")).collect::<Vec<_>>(), [false, true, false]);
    assert!(!text_of(&hover).contains('\u{1b}'));
}

#[test]
fn each_quick_fix_clears_its_mark_and_keeps_the_line_endings() {
    let text = UNGUARDED.replace('\n', "\r\n");
    let mut editor = Editor::with(&[("a.rkt", "#lang racket/base")]);
    editor.open_text("a.rkt", &text);
    assert!(editor.actions("a.rkt", 1, json!(null)).is_empty());
    assert!(editor.actions("a.rkt", 3, json!(["refactor"])).is_empty());
    let actions = editor.actions("a.rkt", 3, json!(["quickfix"]));
    assert_eq!(actions.len(), 2, "a guard and a declaration: {actions:?}");
    for action in actions {
        assert_eq!(action["diagnostics"][0]["code"], "precondition");
        let fixed = edited(&text, &action["edit"]["changes"][editor.uri("a.rkt")]);
        assert_eq!(fixed.matches('\n').count(), fixed.matches("\r\n").count());
        assert_eq!(editor.change("a.rkt", &fixed), CLEAN, "{fixed}");
    }
}

#[test]
fn checks_can_be_added_and_removed() {
    let versioned = json!({ "workspace": { "workspaceEdit": { "documentChanges": true } } });
    let unchecked =
        "#lang racket/base\n(require racket/unsafe/ops)\n(unsafe-vector-ref (read) 0)\n";
    let mut editor = Editor::able_to(versioned, &[("a.rkt", GUARDED), ("b.rkt", unchecked)]);
    for (name, text, line, kind, wanted) in [
        ("a.rkt", GUARDED, 4, "refactor.rewrite", "(unsafe-vector-ref v i)"),
        ("b.rkt", unchecked, 2, "quickfix", "(vector-ref (read) 0)"),
    ] {
        editor.open(name);
        let action = &editor.actions(name, line, json!(null))[0];
        let change = &action["edit"]["documentChanges"][0];
        assert_eq!(
            (&action["kind"], &change["textDocument"]["version"]),
            (&json!(kind), &json!(0))
        );
        assert!(edited(text, &change["edits"]).contains(wanted), "{action}");
    }
}
