//! What the client asks of the server.
//!
//! The rows of a document's last check only say where its accesses are. Every answer comes from a
//! new check, since an import may have changed, and an old `proved` would then be a wrong one.

use super::{Document, FAULT, Refusal, Server, parse};
use crate::lsp::actions::{Target, actions};
use crate::lsp::hover;
use crate::lsp::protocol::{CodeActionParams, HoverParams};
use crate::{Options, Row};
use lsp_server::ErrorCode;
use serde_json::{Value, json};

impl Server {
    pub fn answer(&mut self, method: &str, params: Value) -> Result<Value, Refusal> {
        let answer = match method {
            "textDocument/hover" => parse(params).map(|it| self.guarded(|this| this.hover(&it))),
            "textDocument/codeAction" => parse(params).map(|it| self.guarded(|this| this.fix(&it))),
            _ => Err((ErrorCode::MethodNotFound, format!("there is no method `{method}`"))),
        };
        Ok(json!(answer?.ok_or((ErrorCode::InternalError, FAULT.to_owned()))?))
    }

    /// A document with its rows, if its text as it is now can be read.
    fn current(&mut self, uri: &str) -> Option<(&Document, &[Row], Options)> {
        self.look_at_disk();
        if self.queue.iter().any(|it| it == uri) {
            self.check(uri);
        }
        self.documents.get(uri)?;
        let options = self.options(uri).ok()??;
        let document = &self.documents[uri];
        let findings = document.findings.as_ref()?;
        let is_current = findings.buffer.text() == document.buffer.text();
        is_current.then_some((document, &findings.rows[..], options))
    }

    fn hover(&mut self, params: &HoverParams) -> Option<Value> {
        let client = self.client;
        let (Document { path, buffer, .. }, rows, options) =
            self.current(&params.text_document.uri)?;
        let explanation =
            hover::explain(hover::row_at(rows, buffer, params.position)?, path, &options)?;
        Some(hover::hover(&explanation, buffer, client))
    }

    fn fix(&mut self, params: &CodeActionParams) -> Option<Value> {
        let client = self.client;
        let (Document { path, version, buffer, .. }, rows, options) =
            self.current(&params.text_document.uri)?;
        let target = Target { path, version: *version, buffer, rows };
        Some(actions(params, &target, &options, client).into())
    }
}
