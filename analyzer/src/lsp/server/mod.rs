//! The open documents, and which of them must be checked again after each event.

mod events;
mod requests;

use super::buffer::Buffer;
use super::diagnostics::{Findings, message};
use super::projects::Projects;
use super::protocol::{Client, Diagnostic, Severity};
use super::uri;
use crate::isolation::contained;
use crate::session::{Change, Texts};
use crate::{Options, run};
use lsp_server::{ErrorCode, Message, Notification};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::path::PathBuf;
use std::time::{Duration, Instant};

const FAULT: &str = "a fault in fencepost stopped it from checking this file";
/// Other documents wait for a pause in the typing, since a keystroke would wait for their check.
const PAUSE: Duration = Duration::from_millis(250);

type Refusal = (ErrorCode, String);

pub struct Server {
    pub outgoing: Vec<Message>,
    client: Client,
    projects: Projects,
    /// By URI.
    documents: BTreeMap<String, Document>,
    /// The URIs of those to check again, the one that is being edited first.
    queue: VecDeque<String>,
    /// The importers of a half-typed text. Checked now, their marks would flicker with each bracket.
    waiting: BTreeSet<PathBuf>,
    last_edit: Option<(String, Instant)>,
    /// How many documents that are not files have been given a path.
    untitled: usize,
}

struct Document {
    path: PathBuf,
    version: Option<i64>,
    buffer: Buffer,
    /// Of the last text that could be read.
    findings: Option<Findings>,
}

impl Server {
    pub fn new(params: &Value) -> Self {
        let mut projects = Projects::default();
        projects.folders.extend(params["rootUri"].as_str().and_then(uri::path_of));
        projects.folders.extend(uri::folders(&params["workspaceFolders"]));
        let client = Client::of(&params["capabilities"]);
        let (outgoing, documents, queue, waiting) = Default::default();
        Self { outgoing, client, projects, documents, queue, waiting, last_edit: None, untitled: 0 }
    }

    /// How long to wait for another message before the next check, if there is one to make.
    pub fn time_to_next_check(&self) -> Option<Duration> {
        let next = self.queue.front()?;
        let elsewhere = self.last_edit.as_ref().filter(|(uri, _)| uri != next);
        Some(elsewhere.map_or(Duration::ZERO, |(_, time)| PAUSE.saturating_sub(time.elapsed())))
    }

    pub fn check_next(&mut self) {
        self.look_at_disk();
        if let Some(uri) = self.queue.front().cloned() {
            self.check(&uri);
        }
    }

    /// Not every client watches files, so this is done before each check too.
    fn look_at_disk(&mut self) {
        match self.projects.look_at_disk() {
            Change::None => {}
            Change::Rewritten => self.queue_importers(),
            Change::CameOrWent => self.start_afresh(),
        }
    }

    fn start_afresh(&mut self) {
        self.projects.forget();
        self.waiting.extend(self.documents.values().map(|document| document.path.clone()));
        self.queue_importers();
    }

    fn queue_first(&mut self, uri: String) {
        self.queue.retain(|other| *other != uri);
        self.queue.push_front(uri);
    }

    fn note_importers(&mut self) {
        let texts = self.texts();
        self.waiting.extend(self.projects.take_outdated(&texts));
    }

    /// Queues each open importer of what has changed.
    fn queue_importers(&mut self) {
        self.note_importers();
        let importers = std::mem::take(&mut self.waiting);
        for (uri, document) in &self.documents {
            if importers.contains(&document.path) && !self.queue.contains(uri) {
                self.queue.push_back(uri.clone());
            }
        }
    }

    fn check(&mut self, uri: &str) {
        self.queue.retain(|other| other != uri);
        let Some(path) = self.documents.get(uri).map(|it| it.path.clone()) else { return };
        self.note_importers();
        self.waiting.remove(&path);
        let outcome = self.guarded(|this| this.examine(uri));
        let Some(document) = self.documents.get_mut(uri) else { return };
        let fault = || Err(message(&document.buffer, None, Severity::Error, FAULT));
        let (mut diagnostics, mut is_half_typed) = (Vec::new(), false);
        match outcome.unwrap_or_else(fault) {
            Ok(findings) => {
                diagnostics.extend(findings.iter().flat_map(|it| it.diagnostics.clone()));
                document.findings = findings;
            }
            Err(failure) => {
                is_half_typed = failure.severity == Severity::Error;
                let kept = document.findings.iter().filter(|_| is_half_typed);
                diagnostics.extend(kept.flat_map(|it| it.carried_to(&document.buffer)));
                diagnostics.push(failure);
            }
        }
        let version = document.version;
        self.publish(uri, version, &diagnostics);
        if !is_half_typed {
            self.queue_importers();
        }
    }

    /// `None` for a file that the project excludes.
    fn examine(&mut self, uri: &str) -> Result<Option<Findings>, Diagnostic> {
        let options = self.options(uri);
        let Document { path, buffer, .. } = &self.documents[uri];
        let unchecked = |error| {
            message(buffer, None, Severity::Error, &format!("this file is not checked: {error:#}"))
        };
        let Some(options) = options.map_err(unchecked)? else { return Ok(None) };
        // `check` would outlive a fault, and go on with the expansions that it left half made.
        let report = run::check_once(std::slice::from_ref(path), &options);
        Findings::of(report, path, buffer).map(Some)
    }

    fn options(&mut self, uri: &str) -> anyhow::Result<Option<Options>> {
        let Document { path, buffer, .. } = &self.documents[uri];
        let Some(options) = self.projects.options_for(path)? else { return Ok(None) };
        let mut edited = self.texts();
        // Through a link, two documents can be one file.
        edited.insert(path.clone(), buffer.text().into());
        Ok(Some(Options { edited, ..options }))
    }

    fn texts(&self) -> Texts {
        self.documents.values().map(|it| (it.path.clone(), it.buffer.text().into())).collect()
    }

    /// A fault of ours costs one answer, and the expansions that it may have left half made. They
    /// said who imports what, so the next text that can be read has every document checked.
    fn guarded<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let outcome = contained(|| work(self));
        if outcome.is_none() {
            self.projects.forget();
            self.waiting.extend(self.documents.values().map(|document| document.path.clone()));
        }
        outcome
    }

    fn publish(&mut self, uri: &str, version: Option<i64>, diagnostics: &[Diagnostic]) {
        let mut params = json!({ "uri": uri, "diagnostics": diagnostics });
        if let Some(version) = version {
            params["version"] = version.into();
        }
        let method = "textDocument/publishDiagnostics".into();
        self.outgoing.push(Notification::new(method, params).into());
    }
}

fn parse<T: DeserializeOwned>(params: Value) -> Result<T, Refusal> {
    serde_json::from_value(params).map_err(|error| (ErrorCode::InvalidParams, error.to_string()))
}
