//! Starting, stopping, and messages that make no sense.

use crate::BUG;
use crate::client::Editor;
use lsp_server::ErrorCode;
use serde_json::json;

#[test]
fn it_serves_only_between_initialize_and_shutdown() {
    let mut editor = Editor::uninitialised(&[]);
    assert_eq!(
        editor.request("shutdown", json!(null)),
        Err(ErrorCode::ServerNotInitialized as i32)
    );
    let answer = editor.request("initialize", json!({ "rootUri": null, "capabilities": [] }));
    assert_eq!(answer.unwrap()["capabilities"]["positionEncoding"], "utf-16");
    assert_eq!(editor.request("shutdown", json!(null)), Ok(json!(null)));
    assert_eq!(
        editor.request("textDocument/hover", json!({})),
        Err(ErrorCode::InvalidRequest as i32)
    );
    editor.notify("exit", json!(null));
    assert_eq!(editor.status(), Some(0));
}

#[test]
fn leaving_without_a_shutdown_gives_status_1() {
    let mut editor = Editor::with(&[]);
    editor.notify("exit", json!(null));
    assert_eq!(editor.status(), Some(1));
    assert_eq!(Editor::with(&[]).status(), Some(1));
}

#[test]
fn bad_messages_are_refused_and_the_server_goes_on() {
    let mut editor = Editor::with(&[("a.rkt", BUG)]);
    editor.send_bytes(b"Content-Length: 5\r\n\r\n{nope");
    editor.notify("textDocument/didOpen", json!({ "textDocument": 7 }));
    editor.notify("$/unheardOf", json!({}));
    editor.send_change("unopened.rkt", json!({ "text": BUG }));
    assert_eq!(editor.request("unheardOf", json!({})), Err(ErrorCode::MethodNotFound as i32));
    assert_eq!(
        editor.request("textDocument/hover", json!({})),
        Err(ErrorCode::InvalidParams as i32)
    );
    assert_eq!(editor.others, ["window/logMessage"; 2]);
    assert!(editor.hover("unopened.rkt", 1, 2).is_null());
    assert_eq!(editor.open("a.rkt"), ["1:1-11 out-of-bounds"]);
    assert!(editor.hover("a.rkt", u32::MAX, u32::MAX).is_null());
    assert!(editor.actions("a.rkt", u32::MAX, json!(null)).is_empty());
}
