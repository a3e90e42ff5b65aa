//! The parts of the protocol's messages that the server uses.
//!
//! They are declared here rather than taken from `lsp-types`, which rejects a whole message for a
//! field that we never read, or for a URI that a client did not escape.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

/// Both from 0, the character in UTF-16 code units.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Position {
    pub line: u32,
    pub character: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Range {
    pub start: Position,
    pub end: Position,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(into = "u8")]
pub enum Severity {
    Error = 1,
    Warning = 2,
    Information = 3,
}

impl From<Severity> for u8 {
    fn from(severity: Severity) -> Self {
        severity as u8
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Diagnostic {
    pub range: Range,
    pub severity: Severity,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub code: Option<&'static str>,
    pub source: &'static str,
    pub message: String,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct TextEdit {
    pub range: Range,
    pub new_text: String,
}

/// The parameters of each notification about a document.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DocumentParams {
    pub text_document: TextDocument,
    #[serde(default)]
    pub content_changes: Vec<ContentChange>,
}

#[derive(Deserialize)]
pub struct TextDocument {
    pub uri: String,
    pub version: Option<i64>,
    pub text: Option<String>,
}

#[derive(Deserialize)]
pub struct ContentChange {
    /// All of the text, if there is none.
    pub range: Option<Range>,
    pub text: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct HoverParams {
    pub text_document: TextDocument,
    pub position: Position,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct CodeActionParams {
    pub text_document: TextDocument,
    pub range: Range,
    #[serde(default)]
    pub context: CodeActionContext,
}

#[derive(Default, Deserialize)]
pub struct CodeActionContext {
    /// The kinds of action that are wanted, each with its subkinds.
    pub only: Option<Vec<String>>,
}

#[derive(Deserialize)]
pub struct FileEvents {
    pub changes: Vec<FileEvent>,
}

#[derive(Deserialize)]
pub struct FileEvent {
    pub uri: String,
    #[serde(rename = "type")]
    kind: u8,
}

impl FileEvent {
    pub fn is_creation(&self) -> bool {
        self.kind == 1
    }
}

/// What a client says that it can do.
#[derive(Clone, Copy)]
pub struct Client {
    pub markdown: bool,
    pub versioned_edits: bool,
    pub watches_files: bool,
}

impl Client {
    pub fn of(capabilities: &Value) -> Self {
        let formats = capabilities["textDocument"]["hover"]["contentFormat"].as_array();
        let workspace = &capabilities["workspace"];
        Self {
            markdown: formats.is_some_and(|it| it.contains(&json!("markdown"))),
            versioned_edits: workspace["workspaceEdit"]["documentChanges"] == true,
            watches_files: workspace["didChangeWatchedFiles"]["dynamicRegistration"] == true,
        }
    }
}

/// The answer to `initialize`.
pub fn capabilities() -> Value {
    // With the whole text each time, a message that is lost does no lasting harm.
    const FULL_TEXT: u8 = 1;
    json!({
        "serverInfo": { "name": "fencepost", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "positionEncoding": "utf-16",
            "textDocumentSync": { "openClose": true, "change": FULL_TEXT, "save": true },
            "hoverProvider": true,
            "codeActionProvider": { "codeActionKinds": ["quickfix", "refactor.rewrite"] },
            "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
        },
    })
}

/// The parameters of the request that the client report changes on disk.
pub fn file_watchers() -> Value {
    let patterns = ["**/*.{rkt,rktl,ss,scm}", "**/fencepost.toml", "**/.gitignore"];
    json!({ "registrations": [{
        "id": "files",
        "method": "workspace/didChangeWatchedFiles",
        "registerOptions": { "watchers": patterns.map(|it| json!({ "globPattern": it })) },
    }] })
}
