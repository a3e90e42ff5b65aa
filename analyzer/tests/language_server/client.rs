//! An editor that talks to `fencepost lsp` over pipes, in a temporary folder.

use lsp_server::{Message, Notification, Request};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::fs;
use std::io::{BufReader, Write};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;
use tempfile::TempDir;

/// Only so that a server that hangs fails the test.
const PATIENCE: Duration = Duration::from_secs(120);
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.');

pub struct Editor {
    folder: TempDir,
    server: Child,
    incoming: Receiver<Message>,
    version: i32,
    /// The last diagnostics of each URI.
    pub marks: BTreeMap<String, Vec<Value>>,
    /// The URI of each publication, in order.
    pub published: Vec<String>,
    /// The methods of the server's other messages.
    pub others: Vec<String>,
}

impl Editor {
    pub fn uninitialised(files: &[(&str, &str)]) -> Self {
        let folder = tempfile::Builder::new().prefix("λ 𝛌 %20 #").tempdir().unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_fencepost"));
        command.args(["lsp", "--stdio"]).env_clear().stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = command.spawn().unwrap();
        let (mut output, (sender, incoming)) =
            (BufReader::new(server.stdout.take().unwrap()), channel());
        std::thread::spawn(move || {
            std::iter::from_fn(|| Message::read(&mut output).ok()?)
                .all(|it| sender.send(it).is_ok())
        });
        let (marks, published, others) = Default::default();
        let editor = Self { folder, server, incoming, version: 0, marks, published, others };
        files.iter().for_each(|(name, text)| editor.write(name, text));
        editor
    }

    pub fn able_to(capabilities: Value, files: &[(&str, &str)]) -> Self {
        let mut editor = Self::uninitialised(files);
        let params = json!({ "rootUri": editor.uri(""), "capabilities": capabilities });
        editor.request("initialize", params).unwrap();
        editor.notify("initialized", json!({}));
        editor
    }

    pub fn with(files: &[(&str, &str)]) -> Self {
        Self::able_to(json!({}), files)
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// A name with a colon is a URI already.
    pub fn uri(&self, name: &str) -> String {
        if name.contains(':') {
            return name.to_owned();
        }
        format!("file://{}", utf8_percent_encode(self.path(name).to_str().unwrap(), ESCAPED))
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        let message = Message::from(Notification::new(method.into(), params));
        message.write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    /// The result, or the error's code.
    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, i32> {
        let message = Message::from(Request::new(1.into(), method.into(), params));
        message.write(self.server.stdin.as_mut().unwrap()).unwrap();
        loop {
            if let Message::Response(response) = self.receive() {
                return response.response_result.map_err(|error| error.code);
            }
        }
    }

    fn receive(&mut self) -> Message {
        let message = self.incoming.recv_timeout(PATIENCE).expect("a message");
        match &message {
            Message::Notification(it) if it.method == "textDocument/publishDiagnostics" => {
                let uri = it.params["uri"].as_str().unwrap().to_owned();
                self.marks
                    .insert(uri.clone(), it.params["diagnostics"].as_array().unwrap().clone());
                self.published.push(uri);
            }
            Message::Notification(Notification { method, .. })
            | Message::Request(Request { method, .. }) => self.others.push(method.clone()),
            Message::Response(_) => {}
        }
        message
    }

    /// Waits for the next diagnostics of a document. Each is `LINE:START-END CODE`.
    pub fn next_marks(&mut self, name: &str) -> Vec<String> {
        let (uri, known) = (self.uri(name), self.published.len());
        while !self.published[known..].contains(&uri) {
            self.receive();
        }
        let brief = |it: &Value| {
            let (start, end) = (&it["range"]["start"], &it["range"]["end"]);
            let code = it["code"].as_str().unwrap_or("message");
            format!("{}:{}-{} {code}", start["line"], start["character"], end["character"])
        };
        self.marks[&uri].iter().map(brief).collect()
    }

    pub fn mark(&self, name: &str, index: usize) -> &Value {
        &self.marks[&self.uri(name)][index]
    }

    pub fn open_text(&mut self, name: &str, text: &str) -> Vec<String> {
        let document = json!({ "uri": self.uri(name), "version": self.version, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
        self.next_marks(name)
    }

    pub fn open(&mut self, name: &str) -> Vec<String> {
        self.open_text(name, &fs::read_to_string(self.path(name)).unwrap())
    }

    pub fn send_change(&mut self, name: &str, change: Value) {
        self.version += 1;
        let document = json!({ "uri": self.uri(name), "version": self.version });
        let params = json!({ "textDocument": document, "contentChanges": [change] });
        self.notify("textDocument/didChange", params);
    }

    pub fn change(&mut self, name: &str, text: &str) -> Vec<String> {
        self.send_change(name, json!({ "text": text }));
        self.next_marks(name)
    }

    /// Sends `didSave` or `didClose`.
    pub fn did(&mut self, event: &str, name: &str) {
        let params = json!({ "textDocument": { "uri": self.uri(name) } });
        self.notify(&format!("textDocument/did{event}"), params);
    }

    pub fn hover(&mut self, name: &str, line: u32, character: u32) -> Value {
        let position = json!({ "line": line, "character": character });
        let params = json!({ "textDocument": { "uri": self.uri(name) }, "position": position });
        self.request("textDocument/hover", params).unwrap()
    }

    pub fn actions(&mut self, name: &str, line: u32, only: Value) -> Vec<Value> {
        let position = json!({ "line": line, "character": 0 });
        let params = json!({
            "textDocument": { "uri": self.uri(name) },
            "range": { "start": position, "end": position },
            "context": { "diagnostics": [], "only": only },
        });
        let actions = self.request("textDocument/codeAction", params).unwrap();
        actions.as_array().cloned().unwrap_or_default()
    }

    /// Closes the server's input, and waits for it to end.
    pub fn status(mut self) -> Option<i32> {
        self.server.wait().unwrap().code()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}
