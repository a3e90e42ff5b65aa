//! Imports, settings, and changes on disk.

use crate::client::Editor;
use crate::{BUG, CLEAN, UNGUARDED};
use serde_json::json;

const LONG: &str = "#lang racket/base\n(provide table)\n(define table (vector 1 2 3))\n";
const SHORT: &str = "#lang racket/base\n(provide table)\n(define table (vector 1))\n";
const MIDDLE: &str = "#lang racket/base\n(require \"table.rkt\")\n(provide table)\n";
const USER: &str = "#lang racket/base\n(require \"middle.rkt\")\n(vector-ref table 2)\n";
const REFUTED: [&str; 1] = ["2:1-11 out-of-bounds"];
const FILES: [(&str, &str); 4] =
    [("table.rkt", LONG), ("middle.rkt", MIDDLE), ("user.rkt", USER), ("other.rkt", BUG)];

#[test]
fn an_edit_reaches_its_importers_and_nothing_else() {
    let mut editor = Editor::with(&FILES);
    for name in ["other.rkt", "user.rkt", "table.rkt"] {
        editor.open(name);
    }
    editor.hover("user.rkt", 2, 2);
    editor.published.clear();
    editor.change("table.rkt", "#lang racket/base\n(provide table");
    // A request is answered after any check that its document is waiting for.
    editor.hover("other.rkt", 1, 2);
    editor.change("table.rkt", SHORT);
    assert_eq!(editor.next_marks("user.rkt"), REFUTED);
    editor.hover("other.rkt", 1, 2);
    assert_eq!(editor.published, ["table.rkt", "table.rkt", "user.rkt"].map(|it| editor.uri(it)));

    editor.did("Close", "table.rkt");
    assert_eq!(editor.next_marks("user.rkt"), CLEAN);
}

#[test]
fn no_proof_outlives_an_edit_of_an_import() {
    let mut editor = Editor::with(&FILES);
    editor.open("user.rkt");
    editor.open("table.rkt");
    let claims = |editor: &mut Editor| {
        let hover = editor.hover("user.rkt", 2, 2)["contents"]["value"].to_string();
        (hover.starts_with("\"proved"), !editor.actions("user.rkt", 2, json!(null)).is_empty())
    };
    // The questions follow each edit at once, whether or not it has been checked yet.
    for spoilt in [SHORT, "#lang racket/base\n(provide table", "#lang scribble/base"] {
        editor.send_change("table.rkt", json!({ "text": LONG }));
        assert_eq!(claims(&mut editor), (true, true));
        editor.send_change("table.rkt", json!({ "text": spoilt }));
        assert_eq!(claims(&mut editor), (false, false), "{spoilt}");
    }
    editor.did("Close", "table.rkt");
    assert_eq!(claims(&mut editor), (true, true));
    // No one says that it has changed, and its size is the same.
    editor.write("table.rkt", &LONG.replace("1 2 3", "12345"));
    assert_eq!(claims(&mut editor), (false, false));
}

#[test]
fn importers_are_told_of_a_macro_an_included_file_and_a_malformed_save() {
    let last = "#lang racket/base\n(provide last)\n(define-syntax-rule (last) 2)\n";
    let user =
        "#lang racket\n(require \"last.rkt\") (include \"part.rktl\")\n(vector-ref table (last))";
    let part = "(define table (vector 1 2 3))";
    let mut editor = Editor::with(&[("last.rkt", last), ("part.rktl", part), ("user.rkt", user)]);
    editor.open("last.rkt");
    editor.open("part.rktl");
    assert_eq!(editor.open("user.rkt"), CLEAN);
    for (name, text) in [("last.rkt", last), ("part.rktl", part)] {
        editor.change(name, &text.replace(" 2)", " 3)").replace("1 2 ", ""));
        assert_eq!(editor.next_marks("user.rkt"), REFUTED, "{name}");
        editor.change(name, text);
        assert_eq!(editor.next_marks("user.rkt"), CLEAN, "{name}");
    }
    editor.change("last.rkt", &last.replace(" 2)", ""));
    editor.did("Save", "last.rkt");
    assert!(editor.next_marks("user.rkt").iter().any(|mark| mark.starts_with("2:1-11")));
}

#[test]
fn a_change_on_disk_is_seen_with_or_without_a_watcher() {
    let watching =
        json!({ "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } } });
    let mut editor = Editor::able_to(watching, &FILES);
    assert_eq!(editor.open("user.rkt"), CLEAN);
    assert_eq!(editor.others, ["client/registerCapability"]);
    editor.write("table.rkt", SHORT);
    let changes = json!({ "changes": [{ "uri": editor.uri("table.rkt"), "type": 2 }] });
    editor.notify("workspace/didChangeWatchedFiles", changes);
    assert_eq!(editor.next_marks("user.rkt"), REFUTED);
    editor.write("table.rkt", LONG);
    assert_eq!(editor.change("user.rkt", USER), CLEAN);
}

#[test]
fn an_import_may_come_and_go() {
    let mut editor = Editor::with(&FILES);
    assert_eq!(editor.open("user.rkt"), CLEAN);
    std::fs::remove_file(editor.path("middle.rkt")).unwrap();
    assert!(editor.change("user.rkt", USER).contains(&"1:9-22 message".to_owned()));
    editor.write("middle.rkt", MIDDLE);
    editor.did("Save", "user.rkt");
    assert_eq!(editor.next_marks("user.rkt"), CLEAN);
}

#[test]
fn collections_are_found_in_the_editors_folder() {
    let user = USER.replace("\"middle.rkt\"", "shapes/table");
    let info = "#lang info\n(define collection \"shapes\")\n";
    let files = [("lib/info.rkt", info), ("lib/table.rkt", SHORT), ("app/user.rkt", &user)];
    assert_eq!(Editor::with(&files).open("app/user.rkt"), REFUTED);
}

#[test]
fn settings_are_honoured_as_they_change() {
    let settings = "version = 1\nwhole-program = true\nexclude = [\"vendor\"]\n";
    let called = format!("{UNGUARDED}(at (vector 1) 0)\n(hash-ref (hash) 'key)\n");
    let files = [("fencepost.toml", settings), ("vendor/bug.rkt", BUG), ("a.rkt", &called)];
    let mut editor = Editor::with(&files);
    assert_eq!(editor.open("vendor/bug.rkt"), CLEAN);
    editor.did("Close", "vendor/bug.rkt");
    // Other files may call `at`, and they are not read.
    assert_eq!(editor.open("a.rkt"), ["3:3-13 precondition"]);

    editor.write("fencepost.toml", "version = 1\nchecks = [\"keys\"]\n");
    assert_eq!(editor.change("a.rkt", &called), ["5:1-9 violated"]);
    editor.write("fencepost.toml", "version = 1\nexclued = []\n");
    editor.change("a.rkt", &called);
    let marks = json!(editor.marks).to_string();
    assert!(marks.contains("fencepost.toml:2:1") && marks.contains("`exclude`"), "{marks}");
}
