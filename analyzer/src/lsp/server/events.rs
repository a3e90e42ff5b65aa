//! What the client tells the server: edits, saves and changes on disk.

use super::{Document, Server, parse};
use crate::lsp::buffer::Buffer;
use crate::lsp::projects::SETTINGS_FILES;
use crate::lsp::protocol::{self, DocumentParams, FileEvents};
use crate::lsp::{log, uri};
use crate::paths::resolved;
use lsp_server::{Notification, Request};
use serde_json::Value;
use std::path::{Path, PathBuf};
use std::time::Instant;

impl Server {
    pub fn take_note(&mut self, Notification { method, params }: Notification) {
        let outcome = match &*method {
            "initialized" => return self.ask_to_watch_files(),
            "textDocument/didOpen" => parse(params).map(|it| self.open(it)),
            "textDocument/didChange" => parse(params).map(|it| self.change(it)),
            "textDocument/didSave" => parse(params).map(|it| self.save(it)),
            "textDocument/didClose" => parse(params).map(|it| self.close(it)),
            "workspace/didChangeWatchedFiles" => parse(params).map(|it| self.files_changed(it)),
            "workspace/didChangeWorkspaceFolders" => return self.folders_changed(&params["event"]),
            _ => return,
        };
        if let Err((_, problem)) = outcome {
            self.outgoing.push(log(&format!("{method} was ignored: {problem}")));
        }
    }

    fn ask_to_watch_files(&mut self) {
        if self.client.watches_files {
            let method = "client/registerCapability".into();
            self.outgoing.push(Request::new(0.into(), method, protocol::file_watchers()).into());
        }
    }

    fn open(&mut self, DocumentParams { text_document: opened, .. }: DocumentParams) {
        let path = uri::path_of(&opened.uri).unwrap_or_else(|| {
            self.untitled += 1;
            let folder = self.projects.folders.first().map_or(Path::new("."), |it| it);
            resolved(folder).join(format!("(untitled {}).rkt", self.untitled))
        });
        let buffer = Buffer::new(opened.text.unwrap_or_default());
        let document = Document { path, version: opened.version, buffer, findings: None };
        self.documents.insert(opened.uri.clone(), document);
        self.queue_first(opened.uri);
    }

    fn change(&mut self, DocumentParams { text_document, content_changes }: DocumentParams) {
        let Some(document) = self.documents.get_mut(&text_document.uri) else { return };
        content_changes.into_iter().for_each(|change| document.buffer.apply(change));
        document.version = text_document.version;
        self.last_edit = Some((text_document.uri.clone(), Instant::now()));
        self.queue_first(text_document.uri);
    }

    fn save(&mut self, DocumentParams { text_document, .. }: DocumentParams) {
        let Some(document) = self.documents.get(&text_document.uri) else { return };
        let awaits_file = document.findings.as_ref().is_some_and(|it| it.awaits_file);
        if awaits_file || is_settings_file(&document.path) {
            self.start_afresh();
        }
        self.look_at_disk();
        // What is saved is no longer half typed, even if it is malformed.
        self.queue_importers();
    }

    fn close(&mut self, DocumentParams { text_document, .. }: DocumentParams) {
        if self.documents.remove(&text_document.uri).is_some() {
            self.queue.retain(|uri| *uri != text_document.uri);
            self.publish(&text_document.uri, None, &[]);
            self.queue_importers();
        }
    }

    fn files_changed(&mut self, events: FileEvents) {
        let moves_imports = events.changes.iter().any(|event| {
            // Some editors save by making a new file. `look_at_disk` tells that from a first save.
            let is_new = event.is_creation() && !self.documents.contains_key(&event.uri);
            is_new || is_settings_file(Path::new(&event.uri))
        });
        if moves_imports {
            self.start_afresh();
        }
        self.look_at_disk();
    }

    fn folders_changed(&mut self, event: &Value) {
        let removed: Vec<PathBuf> = uri::folders(&event["removed"]).collect();
        self.projects.folders.retain(|folder| !removed.contains(folder));
        self.projects.folders.extend(uri::folders(&event["added"]));
        self.start_afresh();
    }
}

fn is_settings_file(path: &Path) -> bool {
    SETTINGS_FILES.iter().any(|name| path.ends_with(name))
}
